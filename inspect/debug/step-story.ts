/** A collector's step in words. They come from what the collector declares and what the step did, so they fit any collector. */
import { counted, grouped, shortened } from "../../base/wording.js";
import { FIXED_CELLS } from "../../sim/collector/liveness.js";
import { captionsIn } from "../heap/captions.js";
import { FIELDS, type FieldName, type HeapView } from "../heap/heap-view.js";
import { leadsToWhite, looksIn } from "../heap/looks.js";
import { allRoots } from "../heap/registers.js";
import type { CollectorStep, Deed } from "./collector-steps.js";

export interface Story {
  /** What happened, and then why and what follows from it. */
  readonly headline: string;
  readonly detail: string;
  /** The rows of the control store that did it. */
  readonly rows: readonly number[];
  /** The cell that it is about, and then the one that led there. */
  readonly focus: readonly number[];
  readonly move?: readonly [from: number, to: number];
}

type Telling = Pick<Story, "headline"> &
  Partial<Pick<Story, "focus" | "move">> & { readonly detail: Sentences };
type Sentences = readonly (string | false | undefined)[];

/** A root, or a field of a cell. */
interface Holder {
  readonly words: string;
  readonly cell?: number;
}

function fieldOf(cell: number, field: FieldName): Holder {
  return { words: `the ${field} of cell ${cell}`, cell };
}

/** `cell 12 (closure FIB)` */
function nameOf(view: HeapView, address: number): string {
  const { settled } = view;
  const before = view.addressBefore(address);
  const what = settled.isAtom(before)
    ? `the ${settled.cellAt(before).tag} ${settled.valueAt(before)}`
    : view.useOf(before) === "live" && captionsIn(settled).of(before);
  return what ? ` (${shortened(what, 30)})` : "";
}

/** What led the collector to the cell that was at the address as the pause began. */
function holderOf(view: HeapView, address: number): Holder | undefined {
  const { settled } = view;
  const lookOf = looksIn(view);
  let [reached, finished]: (Holder | undefined)[] = [];
  for (let cell = FIXED_CELLS.length; cell < view.size; cell++) {
    const field = FIELDS.find((name) => settled.follow(cell, name) === address);
    if (!field || view.useOf(cell) !== "live" || cell === address) continue;
    const now = view.addressAfter(cell);
    const turned = view.reversedField(cell);
    if (turned && settled.follow(cell, turned) === address) return fieldOf(cell, turned);
    if (lookOf(now) === "grey") reached ??= fieldOf(now, field);
    if (lookOf(now) === "black") finished ??= fieldOf(now, field);
  }
  const root = allRoots(settled).find((name) => settled.register(name) === address);
  return root ? { words: `the root ${root.toUpperCase()}` } : (reached ?? finished);
}

function spaceOf(view: HeapView, address: number): string | undefined {
  const { spaces } = view.layout();
  const space = spaces.find(({ from, to }) => address >= from && address < to);
  return spaces.length === 0 ? undefined : space ? `“${space.name}”` : "the reserve";
}

function focusOn(cell: number, holder?: Holder): number[] {
  return holder?.cell === undefined ? [cell] : [cell, holder.cell];
}

function started(view: HeapView): Telling {
  const { live, garbage, free } = view.census();
  const { firmware, mpc } = view.now.loaded.bench;
  const { collects, leavesCycles } = firmware.rows[view.now.state.get(mpc)] ?? {};
  return {
    headline: `A collection starts, with ${free === 0 ? "no cell" : counted(free, "cell")} free.`,
    detail: [
      `The roots reach ${counted(live.total, "cell")}, and ${grouped(garbage.total)} more are garbage, but the collector cannot yet tell which.`,
      leavesCycles
        ? "This one frees the cells that nothing points to, and may keep garbage that lies in a cycle."
        : "It will follow pointers from the roots, and free whatever it never comes to.",
      collects?.space && `This one frees only cells in “${collects.space}”.`,
    ],
  };
}

function marked(view: HeapView, cell: number): Telling {
  const holder = holderOf(view, cell);
  const turned = view.reversedField(cell);
  const look = looksIn(view)(cell);
  const headline = `Cell ${cell}${nameOf(view, cell)} is marked`;
  if (look === "free") return { headline: `${headline}, though it is free.`, detail: [], focus: [cell] };
  return {
    headline: holder ? `${headline}, because ${holder.words} points to it.` : `${headline}.`,
    detail: [
      look === "black" && !leadsToWhite(view, cell)
        ? "It leads to nothing that is still unmarked, so it is black: finished."
        : "It is grey until all that it points to is marked too.",
      turned && `Its ${turned} is turned round, to keep the way back without a stack.`,
    ],
    focus: focusOn(cell, holder),
  };
}

function moved(view: HeapView, { acts }: CollectorStep, cell: number, from: number): Telling {
  const deeds = acts.map(({ deed }) => deed);
  const corrected = deeds.find((deed) => deed.kind === "corrected");
  const [left, reached] = [spaceOf(view, from), spaceOf(view, cell)];
  const isGrey = looksIn(view)(cell) === "grey";
  const name = `Cell ${from}${nameOf(view, cell)}`;
  const forwarding =
    deeds.some(({ kind }) => kind === "wrote") && "A forwarding pointer stays in its old place.";
  if (left === reached)
    return {
      headline: `${name} is live, and moves into the hole at ${cell}.`,
      detail: [forwarding, "The pointers to it are still to be corrected."],
      focus: [cell],
      move: [from, cell],
    };
  const holder = corrected ? fieldOf(corrected.cell, corrected.field) : holderOf(view, from);
  return {
    headline: `${name} is copied to ${cell}${holder ? `, because ${holder.words} points to it` : ""}.`,
    detail: [
      `It leaves ${left} for ${reached}.`,
      forwarding,
      corrected && `The ${corrected.field} is corrected.`,
      isGrey ? "The copy is grey until it is scanned." : "The copy has nothing to correct: it is black.",
    ],
    focus: focusOn(cell, holder),
    move: [from, cell],
  };
}

function freed(
  view: HeapView,
  { cell, last, count }: Extract<Deed, { kind: "freed" }>,
  row: number,
): Telling {
  const { rows } = view.now.loaded.bench.firmware;
  // A collector that counts may also trace. A row is taken to belong to the nearest `.collects` above it.
  const countsPointers = rows.findLast(({ collects }, at) => collects && at <= row)?.leavesCycles;
  const [them, they] = count === 1 ? ["it", "it"] : ["them", "they"];
  return {
    headline: `${count === 1 ? `Cell ${cell} is` : `${counted(count, "cell")}, from ${cell} to ${last}, are`} freed.`,
    detail: [
      `${countsPointers ? "Nothing points to" : "No root reaches"} ${them}, so ${they} can be allocated again.`,
      countsPointers &&
        `Whatever ${they} pointed to loses a pointer, and is freed in turn if that was its last.`,
      `That makes ${grouped(view.census().free)} free.`,
    ],
    focus: [cell],
  };
}

function ended(view: HeapView, { acts }: CollectorStep): Telling {
  const count = acts.reduce((sum, { deed }) => sum + ("count" in deed ? deed.count : 0), 0);
  const { live, free } = view.census();
  return {
    headline: `The collection ends, with ${counted(live.total, "cell")} live and ${grouped(free)} free.`,
    detail: [count > 0 && `${counted(count, "cell")} of garbage went at once, with no write to any of them.`],
  };
}

function tell(view: HeapView, step: CollectorStep): Telling {
  const [{ deed, row }] = step.acts;
  switch (deed.kind) {
    case "started":
      return started(view);
    case "marked":
      return marked(view, deed.cell);
    case "moved":
      return moved(view, step, deed.cell, deed.from);
    case "ended":
      return ended(view, step);
    case "corrected":
      return {
        headline: `The ${deed.field} of cell ${deed.cell} is corrected from ${deed.from} to ${deed.to}.`,
        detail: [
          `Cell ${deed.from} has moved already, and its old place says where to. So a cell that is shared stays one cell.`,
        ],
        focus: [deed.cell, deed.to],
        move: [deed.from, deed.to],
      };
    case "freed":
      return freed(view, deed, row);
    // A mark is taken off. A mere write is never the first act of a step.
    default: {
      const isFree = view.useOf(deed.cell) === "free";
      return {
        headline: `Cell ${deed.cell}${isFree ? "" : nameOf(view, deed.cell)} has a mark, so it ${isFree ? "is passed over" : "is kept"}.`,
        detail: ["It loses the mark, ready for the next collection."],
        focus: [deed.cell],
      };
    }
  }
}

/** The end of a sentence on how the program came to be paused. */
function causeOfPause({ collecting, settled }: HeapView): string {
  const { firmware, mpc } = settled.loaded.bench;
  const first = settled.state.get(mpc);
  if (!collecting) return "";
  return firmware.rows.some(({ traps }) => traps?.["read-barrier"] === first)
    ? ", until the read barrier stopped it at a grey cell"
    : ", until it was the collector's turn";
}

/** `view` must be of the step's cycle. */
export function storyOf(view: HeapView, step: CollectorStep): Story {
  const { headline, detail, focus = [], move } = tell(view, step);
  const { acts, programRan } = step;
  const hasRun = programRan > 0 && acts[0].deed.kind !== "started";
  const meanwhile =
    hasRun && `Before this, the program ran for ${counted(programRan, "cycle")}${causeOfPause(view)}.`;
  const rows = acts.map(({ row }) => row);
  return { headline, detail: [...detail, meanwhile].filter(Boolean).join(" "), rows, focus, move };
}
