/** The line at the foot of the page. It explains whatever is pointed at or has the focus, or else the instruction that is running. */
import { byId } from "./dom.js";

const USUAL = "Point at a register, an instruction or a figure, and it is explained here.";

export class HelpLine {
  #pointed?: string;
  #background?: string;

  constructor() {
    for (const type of ["pointerover", "focusin"])
      document.addEventListener(type, ({ target }) => {
        this.#pointed =
          (target instanceof Element && target.closest("[data-help]")?.getAttribute("data-help")) ||
          undefined;
        this.#show();
      });
    this.#show();
  }

  set background(text: string | undefined) {
    this.#background = text;
    this.#show();
  }

  #show(): void {
    byId("help").textContent = this.#pointed ?? this.#background ?? USUAL;
  }
}
