/** The source's names for what is in the environment. A compiler notes them for each instruction, and a debugger shows them. */
import type { Chain } from "./chain.js";

/** In classic code these name the items of a frame. In typed code they name one entry or, if there are several, its nested pairs. */
export interface Bindings {
  readonly names: readonly string[];
  /** The function that binds them, if it has a name. */
  readonly owner?: string;
}

/** The innermost first. */
export type NamesInScope = Chain<Bindings>;
