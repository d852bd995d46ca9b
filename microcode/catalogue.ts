/** What comes with each chip, in its folder here. The first microprogram is the default, and names the default collector. */

export interface Catalogue {
  readonly microprograms: readonly [string, ...string[]];
  readonly collectors: readonly string[];
}

export const CATALOGUES: ReadonlyMap<string, Catalogue> = new Map([
  [
    "calgary",
    {
      microprograms: ["calgary", "tuned"],
      collectors: [
        "none",
        "mark-sweep",
        "lazy-sweep",
        "copying",
        "compacting",
        "generational",
        "incremental",
        "counting",
      ],
    },
  ],
  [
    "banff",
    {
      microprograms: ["banff"],
      collectors: ["copying", "compacting", "mark-sweep", "generational", "baker"],
    },
  ],
]);
