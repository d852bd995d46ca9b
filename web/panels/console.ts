/** An Oxford program's terminal. A line of input is added to the settings, so going back, a link and a pinned run all have it. */
import { printable } from "../../base/wording.js";
import { byId } from "../dom.js";
import type { Frame } from "../protocol.js";

export function listenToConsole(said: (line: string) => void): void {
  byId("say").addEventListener("submit", (event) => {
    event.preventDefault();
    const input = byId<HTMLInputElement>("input");
    said(input.value);
    input.value = "";
  });
}

export function showConsole({ report: { output = "" } }: Frame): void {
  const pane = byId("output");
  const text = output.replace(/[^\n]+/g, printable);
  if (pane.textContent === text) return;
  pane.textContent = text;
  pane.scrollTop = pane.scrollHeight;
}
