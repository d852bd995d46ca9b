/** What a file of microcode says of itself. This needs no parsing, so it works on a text that is half written. */

/** Whether it is a collector alone, and not a whole microprogram. */
export function isCollector(text: string): boolean {
  return /^[ \t]*\.collector\b/im.test(text) && !/^[ \t]*\.opcode\b/im.test(text);
}

export function chipIn(text: string): string | undefined {
  return /^[ \t]*\.chip[ \t]+(\w+)/im.exec(text)?.[1]?.toLowerCase();
}

export function includesIn(text: string): string[] {
  return Array.from(
    text.matchAll(/^[^;\n]*?\.include[ \t]*["“”]([^"“”\n]*)["“”]/gim),
    ([, path = ""]) => path,
  );
}

export function labelsIn(text: string): string[] {
  return Array.from(text.matchAll(/^[ \t]*([^\s;:]+)[ \t]*:/gm), ([, label = ""]) => label.toLowerCase());
}

/** A label such as `ld-items` is part of the routine `ld` above it. */
export function isPartOf(routine: string, label: string): boolean {
  return label.startsWith(`${routine}-`);
}
