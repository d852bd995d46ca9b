/** What a case is between its patterns and its core term. */
import type { DataTypes, Variant } from "../../values/data-types.js";
import type { Family } from "./forms.js";
import type { Place } from "./rows.js";

/** Code that is jumped to, with a value for each of its names. */
export interface Label {
  readonly names: readonly string[];
  uses: number;
}

export interface Jump {
  readonly kind: "jump";
  readonly label: Label;
  readonly places: readonly Place[];
}

export interface Branch {
  readonly form: string;
  readonly places: readonly Place[];
  readonly tree: Tree;
}

export type Tree =
  | { readonly kind: "fail" }
  | Jump
  | { readonly kind: "guard"; readonly condition: Jump; readonly body: Jump; readonly otherwise: Tree }
  /** `otherwise` is for the forms that have no branch. */
  | {
      readonly kind: "test";
      readonly place: Place;
      readonly family: Family;
      readonly branches: readonly Branch[];
      readonly otherwise?: Tree;
    }
  /** `inside` may jump to `shared`, which finds what it is given at `places`. */
  | {
      readonly kind: "share";
      readonly label: Label;
      readonly places: readonly Place[];
      readonly shared: Tree;
      readonly inside: Tree;
    };

/** What follows once a pattern has matched. */
export interface Goal {
  readonly body: Label;
  readonly guard?: Label;
}

export interface Decisions {
  readonly tree: Tree;
  readonly subject: Place;
  /** One for each arm. */
  readonly goals: readonly Goal[];
}

export function variantsOf(branches: readonly Branch[], data: DataTypes): Variant[] {
  return branches.map(({ form }) => data.variants.get(form) as Variant);
}
