/** S, E, C and D as short texts. Code inside a value is shown by name, since it would crowd out the rest. */
import { operationAt, operationText } from "../../assembler/code.js";
import type { Site } from "../../assembler/code-map.js";
import { placeOf } from "../../grammar/source.js";
import { shortened } from "../../grammar/wording.js";
import { brief } from "../../values/print.js";
import { isPair, NIL, type Value } from "../../values/value.js";
import { type Heap, opaque } from "../heap.js";

export interface RegisterTexts {
  readonly s: string;
  readonly e: string;
  readonly c: string;
  readonly d: string;
}

function positionOf({ origin, address }: Site): string {
  const place = origin && placeOf(origin.span);
  return place ? `${place.line}:${place.column}` : `@${address}`;
}

/** What to call a cell that is code or that holds code with its environment: `code 4:9`, `closure FIB`. */
export function codeName(heap: Heap, address: number): string | undefined {
  const site = heap.siteAt(address);
  if (site) return `code ${positionOf(site)}`;
  const cell = heap.cellAt(address);
  const body = "car" in cell && !heap.isImagePair(address) ? heap.siteAt(cell.car) : undefined;
  if (!body?.startsBody) return undefined;
  const kind = cell.tag === "pair" ? "closure" : (heap.capsuleKind ?? "recipe");
  return `${kind} ${body.startsFunction && body.origin?.owner ? body.functionName : positionOf(body)}`;
}

export function abbreviatingReader(heap: Heap): (address: number) => Value {
  return heap.reader((address) => {
    const name = codeName(heap, address);
    return name === undefined ? undefined : opaque(name);
  });
}

/** The first instructions of `code`, without their code operands. */
function codeText(heap: Heap, code: Value, width: number): string {
  let [text, rest] = ["", code];
  while (rest !== NIL && text.length <= width) {
    const operation = operationAt(rest, heap.loaded.set);
    if (!operation) return shortened(text + brief(rest, width), width);
    text += `${operationText(operation)} `;
    for (let taken = 0; taken <= operation.operands.length && isPair(rest); taken++) rest = rest.cdr;
  }
  return shortened(text.trimEnd() || NIL, width);
}

export function describeRegisters(heap: Heap, width: number): RegisterTexts {
  const read = abbreviatingReader(heap);
  const text = (name: "s" | "e" | "d"): string => brief(read(heap.register(name)), width);
  return {
    s: text("s"),
    e: text("e"),
    c: codeText(heap, heap.valueAt(heap.register("c")), width),
    d: text("d"),
  };
}

/** The instruction that is running, such as `LD (0 . 1)`. */
export function currentInstruction(heap: Heap): string | undefined {
  const code = heap.valueAt(heap.state.get(heap.loaded.bench.instruction));
  const operation = operationAt(code, heap.loaded.set);
  return operation && operationText(operation);
}
