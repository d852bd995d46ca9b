/** The steps forward that led to where a run is, so that each can be undone exactly. */

const MOST_KEPT = 10_000;

export class Footprints<Stride> {
  /** In order of time. */
  #steps: { readonly stride: Stride; readonly from: number; readonly to: number }[] = [];

  add(stride: Stride, from: number, to: number): void {
    this.#dropAfter(from);
    if (to > from) this.#steps.push({ stride, from, to });
    if (this.#steps.length > MOST_KEPT) this.#steps = this.#steps.slice(MOST_KEPT / 2);
  }

  /** Where the step that came to `cycle` began, if it had that stride. */
  startOf(stride: Stride, cycle: number): number | undefined {
    this.#dropAfter(cycle);
    const last = this.#steps.at(-1);
    return last?.stride === stride && last.to === cycle ? last.from : undefined;
  }

  #dropAfter(cycle: number): void {
    this.#steps.length = this.#steps.findLastIndex(({ to }) => to <= cycle) + 1;
  }
}
