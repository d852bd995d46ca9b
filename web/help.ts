/** The line at the foot of the page. It explains whatever is pointed at or has the focus, or else the instruction that is running. */
import { meaningOf } from "../assembler/instructions/meanings.js";
import { byId } from "./dom.js";
import type { Loaded } from "./protocol.js";

const USUAL = "Point at a register, an instruction or a figure, and it is explained here.";

let meanings: Loaded["meanings"] = new Map();

/** An instruction means what it does in the program that was last loaded. */
export function useMeanings(loaded: Loaded["meanings"]): void {
  meanings = loaded;
}

/** In any case, though the one that is written counts first. */
export function helpOnInstruction(word: string): string | undefined {
  const spellings = [word, word.toUpperCase(), word.toLowerCase()];
  const own = spellings.map((mnemonic) => meanings.get(mnemonic));
  return [...own, ...spellings.map((mnemonic) => meaningOf({ mnemonic }))].find(Boolean);
}

/** The sentence on each instruction of the program that was last loaded. */
export function allMeanings(): string[] {
  return [...meanings.values()].filter((meaning) => meaning !== undefined);
}

function helpOn(target: Element): string | undefined {
  const word = target.closest("[data-word]")?.getAttribute("data-word");
  return (
    (word && helpOnInstruction(word)) || target.closest("[data-help]")?.getAttribute("data-help") || undefined
  );
}

export class HelpLine {
  #pointed?: string;
  #background?: string;

  constructor() {
    for (const type of ["pointerover", "focusin"])
      document.addEventListener(type, ({ target }) => {
        this.#pointed = target instanceof Element ? helpOn(target) : undefined;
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
