/** Breakpoints in the gutter. They move with their lines as the text is edited. */
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, GutterMarker, gutter, keymap, lineNumbers } from "@codemirror/view";

class Dot extends GutterMarker {
  override toDOM(): Node {
    return document.createTextNode("●");
  }
}

const DOT = new Dot();

export const setBreakpoints = StateEffect.define<readonly number[]>();

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(dots, { changes, effects, newDoc }) {
    const lines = effects.find((effect) => effect.is(setBreakpoints))?.value as readonly number[] | undefined;
    if (!lines) return dots.map(changes);
    const present = lines.filter((line) => line >= 1 && line <= newDoc.lines);
    const ranges = present.map((line) => DOT.range(newDoc.line(line).from));
    return RangeSet.of(ranges, true);
  },
});

export function breakpointLines(state: EditorState): number[] {
  const lines = new Set<number>();
  for (const dots = state.field(field).iter(); dots.value; dots.next())
    lines.add(state.doc.lineAt(dots.from).number);
  return [...lines];
}

export function breakpointGutter(toggled: (line: number) => void): Extension {
  const toggle = (view: EditorView, offset: number): boolean => {
    toggled(view.state.doc.lineAt(offset).number);
    return true;
  };
  const domEventHandlers = {
    mousedown: (view: EditorView, { from }: { from: number }): boolean => toggle(view, from),
  };
  return [
    field,
    gutter({
      class: "breakpoints",
      markers: (view) => view.state.field(field),
      renderEmptyElements: true,
      domEventHandlers,
    }),
    lineNumbers({ domEventHandlers }),
    keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
  ];
}
