/** A button for each remedy that the lab can carry out. */

import { grouped, parseWholeNumber, shortened } from "../base/wording.js";
import type { Remedy } from "../grammar/remedy.js";
import type { Diagnostic } from "../index.js";
import { languageNamed } from "../toolchain/languages/index.js";
import { button, byId } from "./dom.js";
import type { Change, Form } from "./form.js";
import { MAX_HEAP, type Settings, SOURCE_NAME } from "./workbench/settings.js";

const HEAP_GROWTH = 4;

type Offer = readonly [label: string, carryOut: () => void];

function offerFor(remedy: Remedy, { place }: Diagnostic, form: Form): Offer | undefined {
  const { settings, editor } = form;
  const setting = (label: string, changes: Partial<Settings>, change?: Change): Offer => [
    label,
    () => form.change(changes, change),
  ];
  const own = place?.file === SOURCE_NAME ? place : undefined;
  switch (remedy.kind) {
    case "larger-heap": {
      const heap = parseWholeNumber(settings.heap.trim()) ?? MAX_HEAP;
      const larger = Math.min(remedy.cells ?? HEAP_GROWTH * heap, MAX_HEAP);
      return larger > heap
        ? setting(`Use ${grouped(larger)} cells`, { heap: String(larger) }, "machine")
        : undefined;
    }
    case "optimize":
      return setting("Optimise", { optimize: true });
    case "do-not-optimize":
      return setting("Do not optimise", { optimize: false });
    case "call":
    case "stream":
      return languageNamed(settings.language).startOf && setting("Start it as a stream", { start: "stream" });
    case "language":
      return setting(`Read it as ${languageNamed(remedy.language).title}`, { language: remedy.language });
    case "write":
      return own && [`Write ${shortened(remedy.text)}`, () => editor.write(own, remedy.text)];
    case "start-with":
      return (
        own && [`Start with ${remedy.directive}`, () => editor.write({ line: 1 }, `${remedy.directive}\n`)]
      );
    default:
      return undefined;
  }
}

/** The buttons last until the status line says something else. */
export function offerRemedies(diagnostic: Diagnostic | undefined, form: Form): void {
  for (const remedy of diagnostic?.remedies ?? []) {
    const offer = offerFor(remedy, diagnostic as Diagnostic, form);
    if (offer) byId("remedies").append(button(...offer));
  }
}
