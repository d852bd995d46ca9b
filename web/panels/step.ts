/** The collector's step in words, and the rows of microcode that did it. */
import { byId, html } from "../dom.js";
import type { Frame, Loaded } from "../protocol.js";
import { unbroken } from "./listing.js";

/** For a place that no step of the collector has led to. */
function invitation({
  position: { status, collections },
  isCollecting,
}: Frame): [headline: string, detail: string] {
  if (status !== "running")
    return collections > 0
      ? ["The run is over.", "Back goes to the collector's last step, and Reset to the start."]
      : [
          "The run is over, and it needed no collection.",
          "Choose a smaller heap in the Machine menu, or a longer program.",
        ];
  return isCollecting
    ? ["The collector is at work.", "Step goes on to the next cell that it marks, moves or frees."]
    : [
        "The program is running, and the collector waits.",
        "Press Step. It runs the program until the collector is needed, and then goes a cell at a time.",
      ];
}

export function showStep(frame: Frame, rows: Loaded["rows"]): void {
  const { story, position } = frame;
  const [headline, detail] = story ? [story.headline, story.detail] : invitation(frame);
  byId("step-headline").textContent = headline;
  byId("step-detail").textContent = detail;
  byId("step-rows-title").textContent = story ? "The microcode that did it" : "The next row of microcode";
  byId("next-phase").hidden = !frame.isCollecting;
  const shown = (story?.rows ?? [position.clock.address]).flatMap((address) => rows[address] ?? []);
  byId("step-rows").replaceChildren(
    ...shown.flatMap(({ place, transfer, control }) => [
      html("dt", {}, [place]),
      html("dd", {}, [unbroken(transfer), transfer && "  ", html("span", {}, [control])]),
    ]),
  );
}
