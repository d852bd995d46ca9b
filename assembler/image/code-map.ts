/** Where each instruction of an image lies, and what a profile or a breakpoint needs to know about it. */
import { lineOf, placeOf } from "../../grammar/source.js";
import { FIRST_OWN_OPCODE, type InstructionSpec } from "../instructions/classic.js";
import type { Origin } from "./code.js";
import { cellsOf, type Image, instructionSetOf } from "./image.js";

const TOP_LEVEL = "(top level)";

export interface Site {
  readonly address: number;
  readonly spec: InstructionSpec;
  readonly origin?: Origin;
  readonly line?: number;
  readonly functionName: string;
  /** Whether the code of a closure or a recipe starts here. */
  readonly startsBody: boolean;
  /** Whether that code is a function of its own, and not a nameless part of the one around it. A curried one starts once for each parameter. */
  readonly startsFunction: boolean;
  /**
   * Whether it comes before its function's body: it takes an argument apart, or makes the closure that waits for the next.
   * A compiler says so by giving it an empty span.
   */
  readonly isPrologue: boolean;
  /** Whether a function of its own has all its arguments here, and is about to run its body. */
  readonly endsPrologue: boolean;
  /** Whether its function comes to its line here for the first time. */
  readonly startsLine: boolean;
  /** The instruction before it in its list. For a place that a call returns to, that is the call. */
  readonly previous?: Site;
}

interface Body {
  readonly address: number;
  /** The instruction whose operand it is. */
  readonly parent?: Site;
  /** The last line that the code around it had come to. */
  readonly line?: number;
  /** Whether it goes on with the prologue of a function of its own. */
  readonly isOpening?: boolean;
}

function nameOf(origin: Origin | undefined, parent: Site | undefined, isFunction: boolean): string {
  if (origin?.owner !== undefined) return origin.owner;
  if (!isFunction || !parent?.origin || parent.isPrologue) return parent?.functionName ?? TOP_LEVEL;
  const { line, column } = placeOf(parent.origin.span);
  return `(function at ${line}:${column})`;
}

function mapCode(image: Image): Map<number, Site> {
  const cells = cellsOf(image);
  const set = instructionSetOf(image);
  const sites = new Map<number, Site>();
  const bodies: Body[] = [{ address: image.entry }];
  for (let body = bodies.pop(); body; body = bodies.pop()) {
    const { parent } = body;
    const isFunction = /^LD[FE]$/i.test(parent?.spec.mnemonic ?? "");
    const functionName = nameOf(image.origins.get(body.address), parent, isFunction);
    const isOwn = body.isOpening === true || (isFunction && functionName !== parent?.functionName);
    const outerLine = isOwn ? undefined : body.line;
    const linesMet = new Set([outerLine]);
    let previous: Site | undefined;
    for (let address = body.address, cell = cells[address]; cell && "car" in cell; cell = cells[address]) {
      const opcode = cells[cell.car];
      const spec = opcode?.tag === "number" ? set.withOpcode(opcode.value) : undefined;
      if (!spec) break;
      const origin = image.origins.get(address);
      const line = origin && lineOf(origin.span);
      const startsBody = !previous && isFunction;
      const isEarly = previous ? previous.isPrologue : isFunction || parent?.isPrologue === true;
      const isPrologue = isEarly && origin !== undefined && origin.span.start === origin.span.end;
      previous = {
        address,
        spec,
        origin,
        line,
        functionName,
        startsBody,
        startsFunction: startsBody && isOwn,
        isPrologue,
        endsPrologue: isOwn && isEarly && !isPrologue,
        startsLine: !isPrologue && !linesMet.has(line),
        previous,
      };
      sites.set(address, previous);
      if (!isPrologue) linesMet.add(line);
      address = cell.cdr;
      for (const kind of spec.operands) {
        const operand = cells[address];
        if (!operand || !("car" in operand)) break;
        if (kind === "code")
          bodies.push({
            address: operand.car,
            parent: previous,
            line: isPrologue ? outerLine : line,
            isOpening: isOwn && isPrologue,
          });
        address = operand.cdr;
      }
    }
  }
  return sites;
}

const maps = new WeakMap<readonly number[], ReadonlyMap<number, Site>>();

/** By the address of each instruction's cell. */
export function sitesOf(image: Image): ReadonlyMap<number, Site> {
  const sites = maps.get(image.words) ?? mapCode(image);
  maps.set(image.words, sites);
  return sites;
}

/** The instructions that the code holds. It may make others as it runs. */
export function instructionsIn(image: Image): Set<InstructionSpec> {
  return new Set(Array.from(sitesOf(image).values(), (site) => site.spec));
}

/** Whether the code has instructions that only this chip has, as typed code and the output of `-O` do. */
export function usesOwnOpcodes(image: Image): boolean {
  return [...instructionsIn(image)].some(({ opcode }) => opcode >= FIRST_OWN_OPCODE);
}

/** `code 4:9` or, for something of another `kind` that holds the code, `closure FIB`. */
export function nameOfCode({ origin, address, startsFunction, functionName }: Site, kind?: string): string {
  const place = origin && placeOf(origin.span);
  const position = place ? `${place.line}:${place.column}` : `@${address}`;
  return `${kind ?? "code"} ${kind && startsFunction && origin?.owner ? functionName : position}`;
}
