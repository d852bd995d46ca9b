/** Words that can be pasted into a shell. */
import { printable } from "../../base/wording.js";

function inBytes(character: string): string {
  return Array.from(Buffer.from(character), (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
}

/** What a terminal would obey is spelt out, in the `$'…'` of bash and zsh. */
function forShell(word: string): string {
  if (/^[\w./-][\w./=:,+@%-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const spelt = Array.from(word.replace(/['\\]/g, "\\$&"), (character) =>
    character === "\n" ? "\\n" : printable(character) === character ? character : inBytes(character),
  );
  return `$'${spelt.join("")}'`;
}

export function shellLine(words: readonly string[]): string {
  return words.map(forShell).join(" ");
}

/** Flags as a command takes them. A switch that is on has `true`. */
export function wordsOf(flags: Readonly<Record<string, string | true | undefined>>): string[] {
  return Object.entries(flags).flatMap(([flag, value]) => {
    if (typeof value !== "string") return value ? [`--${flag}`] : [];
    return value.startsWith("-") ? [`--${flag}=${value}`] : [`--${flag}`, value];
  });
}
