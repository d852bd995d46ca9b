/** The calls that are under way, each with its variables. */
import { counted } from "../../base/wording.js";
import type { Call, Variable } from "../../inspect/debug/call-stack.js";
import { byId, html } from "../dom.js";
import type { Frame } from "../protocol.js";

function listOf(variables: readonly Variable[], attributes: Record<string, string> = {}): HTMLElement[] {
  const entries = variables.flatMap(({ name, value }) => [
    html("dt", {}, [name]),
    html("dd", { "data-help": `${name} is ${value}` }, [value]),
  ]);
  return entries.length > 0 ? [html("dl", attributes, entries)] : [];
}

function card(
  { functionName = "code made by the program", place, variables }: Call,
  depth: number,
): HTMLElement {
  const help =
    depth === 0
      ? "The function that is running."
      : "This function is waiting for the call above it to return. The dump keeps its variables.";
  const outer = depth === 0 ? variables.filter(({ isLocal }) => !isLocal) : [];
  return html("li", {}, [
    html("h3", { "data-help": help }, [functionName, html("small", {}, [place ? `line ${place.line}` : ""])]),
    ...listOf(variables.filter(({ isLocal }) => isLocal)),
    ...listOf(outer, {
      class: "outer",
      "data-help": "These belong to the code around this function, which it can see too.",
    }),
  ]);
}

export function showCalls({ stack: { calls, more }, position }: Frame): void {
  const { instruction, dispatched, status } = position;
  const cards = instruction === undefined ? [] : calls.map(card);
  const hint = cards.length === 0 ? "Nothing has been called yet." : "";
  const last = more > 0 ? `and ${counted(more, "earlier call")}` : hint;
  byId("calls").replaceChildren(html("ol", {}, cards), html("p", {}, [last]));
  byId("calls-note").textContent =
    instruction && !dispatched && status === "running" ? `in the middle of ${instruction}` : "";
}
