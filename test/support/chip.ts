import { readMicrocode } from "../../index.js";
import { builtInSource } from "../../microcode/sources.js";

/** All of a simulation's state, in a form that compares quickly. */
export function stateOf({ state }) {
  const [, , ...memories] = state.extents.map((extent) => state.bytes.subarray(...extent));
  return {
    registers: Object.fromEntries(
      state.layout.registers.map((register) => [register.name, state.get(register)]),
    ),
    counts: { ...state.counts },
    memories: memories.map((bytes) => Buffer.from(bytes).toString("base64")),
  };
}

export const microprogram = (text) => readMicrocode(text, { file: "test.mc" });

/** A user's copy of the default microprogram, with the first match in one of its files replaced. */
export function editedCalgary(pattern, replacement) {
  let edits = 0;
  const include = (file) => {
    const { text } = builtInSource(file);
    return { file, text: pattern.test(text) && edits++ === 0 ? text.replace(pattern, replacement) : text };
  };
  const edited = readMicrocode('.include "calgary.mc"', { file: "edited.mc", include });
  if (edits === 0) throw new Error(`nothing matches ${pattern}`);
  return edited;
}
