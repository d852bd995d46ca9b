import { makeSource } from "../../grammar/source.js";
import { assembleMicrocode } from "../../microcode/assemble.js";
import { builtInSource } from "../../microcode/sources.js";

/** All of a simulation's state, in a form that compares quickly. */
export function stateOf({ state, bench }) {
  const bytes = (memory, size) =>
    Buffer.from(state.buffer, state.layout.offsetOf(memory), size).toString("base64");
  const wordBytes = bench.chip.memory.width > 32 ? 8 : 4;
  return {
    registers: Object.fromEntries(
      state.layout.registers.map((register) => [register.name, state.get(register)]),
    ),
    counts: { ...state.counts },
    memory: bytes(bench.chip.memory, bench.chip.cells * wordBytes),
    notes: bytes(bench.notes, bench.chip.cells),
  };
}

export const microprogram = (text) => assembleMicrocode(makeSource("test.mc", text), builtInSource);

/** The default microprogram, with the first match in one of its files replaced. */
export function editedCalgary(pattern, replacement) {
  let edits = 0;
  const include = (name) => {
    const { text } = builtInSource(name);
    return makeSource(name, pattern.test(text) && edits++ === 0 ? text.replace(pattern, replacement) : text);
  };
  const edited = assembleMicrocode(makeSource("edited.mc", '.include "calgary.mc"'), include);
  if (edits === 0) throw new Error(`nothing matches ${pattern}`);
  return edited;
}
