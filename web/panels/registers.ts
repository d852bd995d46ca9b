/** S, E, C and D, as values. */
import { REGISTER_HELP } from "../../rtl/register-help.js";
import { byId, html, withHelp } from "../dom.js";
import type { Frame } from "../protocol.js";

export function showRegisters({ registers }: Frame): void {
  const entries = Object.entries(registers).flatMap(([name, text]) => [
    html("dt", withHelp(REGISTER_HELP[name as keyof typeof registers]), [name.toUpperCase()]),
    html("dd", { title: text, ...withHelp(REGISTER_HELP[name as keyof typeof registers]) }, [text]),
  ]);
  byId("registers").replaceChildren(...entries);
}
