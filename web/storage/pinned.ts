/** The pinned run, which lasts as long as the tab. */
import { isCount, isText, listOf, record } from "../../base/shapes.js";
import { attempt } from "../dom.js";
import type { Survey } from "../protocol.js";

const KEY: string = `secd-lab:pinned:${new URL(".", location.href).pathname}`;

const costs = listOf(record({ name: isText, cycles: isCount }));
const isSurvey = record({
  label: isText,
  report: record({ cycles: isCount, status: isText }),
  collections: listOf(record({ cycle: isCount, live: isCount })),
  pauses: listOf(listOf(isCount)),
  summary: record({ heap: isCount }),
  profile: record({ opcodes: costs, functions: costs }),
});

export function keepPinned(survey: Survey | undefined): void {
  attempt(() => sessionStorage.removeItem(KEY));
  if (survey) attempt(() => sessionStorage.setItem(KEY, JSON.stringify(survey)));
}

export function keptPinned(): Survey | undefined {
  const kept: unknown = attempt(() => JSON.parse(sessionStorage.getItem(KEY) ?? "null"));
  return isSurvey(kept) ? (kept as Survey) : undefined;
}
