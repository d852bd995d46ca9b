/** An Oxford program's terminal. A line of input is added to the settings, so going back, a link and a pinned run all have it. */
import { printable } from "../../base/wording.js";
import { byId, html } from "../dom.js";
import type { Frame } from "../protocol.js";

export function listenToConsole(said: (line: string) => void): void {
  byId("say").addEventListener("submit", (event) => {
    event.preventDefault();
    const input = byId<HTMLInputElement>("input");
    said(input.value);
    input.value = "";
  });
}

/** What the program has read ends its line, as it would have when it was typed. */
export function showConsole({ console: runs }: Frame): void {
  const pane = byId("output");
  const parts = runs.map(({ text, isInput }) => {
    const shown = text.replace(/[^\n]+/g, printable);
    return isInput ? html("kbd", {}, [`${shown.trimEnd()}\n`]) : html("span", {}, [shown]);
  });
  if (pane.textContent === parts.map((part) => part.textContent).join("")) return;
  pane.replaceChildren(...parts);
  pane.scrollTop = pane.scrollHeight;
}
