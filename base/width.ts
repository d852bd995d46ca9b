/** How many columns of a terminal a text takes. */
import { eastAsianWidth } from "get-east-asian-width";

const ASCII = /^[ -~]*$/;

export function widthOf(text: string): number {
  if (ASCII.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ""))
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}
