/** One line of microassembly to one row. The chip reads its fields, and this its remarks. */

import { suggestion } from "../base/wording.js";
import { refuse } from "../grammar/diagnostic.js";
import {
  DECLARED_OPERANDS,
  type Declaration,
  type RowSyntax,
  type Said,
  type StatementOf,
} from "../grammar/micro-tree.js";
import type { Token } from "../grammar/token.js";
import { type Format, NOTES, REQUESTS, type Reading, type Row } from "../rtl/chip.js";
import type { Role } from "../rtl/collector.js";
import { onlyOperand } from "./gather.js";

export function oneOf<Name extends string>(names: readonly Name[], token: Token, what: string): Name {
  const usable = names.filter((name) => name !== "none");
  return (
    usable.find((name) => name === token.value) ??
    refuse(`${token.text} is not ${what}`, token, ...suggestion(token.value, usable))
  );
}

export function saidOf({ remarks }: RowSyntax): Said[] {
  return remarks.filter((remark) => "name" in remark);
}

export function isCondition({ name }: Said): boolean {
  return name.value === ".if" || name.value === ".unless";
}

function roleIn(said: Said, { registers }: Format<object>): Partial<Row> {
  const register = (what: string): string =>
    oneOf(registers, onlyOperand(said, `the register that holds ${what}`), "a register");
  const [kind, space, extra] = said.operands;
  switch (said.name.value) {
    case ".allocates":
      return { allocates: register("the new cell's address") };
    case ".moves":
      return { moves: register("the cell's old address") };
    case ".collects":
      if (extra) refuse(".collects takes a kind of collection, and the one space that it frees", extra);
      return { collects: { kind: kind?.value ?? "full", ...(space && { space: space.value }) } };
    case ".ends":
      return kind ? refuse(".ends takes nothing", kind) : { ends: true };
    case ".leaves-cycles":
      return kind ? refuse(".leaves-cycles takes nothing", kind) : { leavesCycles: true };
    case ".port":
      return { asks: oneOf(REQUESTS, onlyOperand(said, "a request"), "a request to the terminal") };
    default:
      return refuse(`${said.name.text} needs a line of its own`, said.name);
  }
}

export function assembleRow(
  syntax: RowSyntax,
  role: Role,
  format: Format<object>,
  reading: Reading<Token>,
): Row {
  const { remarks } = syntax;
  const note = remarks.find((remark) => "note" in remark)?.note;
  const roles = saidOf(syntax).filter((said) => !isCondition(said));
  const repeated = roles.find(
    ({ name }, at) => roles.findIndex((other) => other.name.value === name.value) < at,
  );
  if (repeated) refuse(`this row says ${repeated.name.text} twice`, repeated.name);
  return {
    ...format.read(syntax, reading),
    ...Object.assign({ ...role }, ...roles.map((said) => roleIn(said, format))),
    assertions: remarks
      .filter((remark) => "predicate" in remark)
      .map(({ predicate, fault }) => ({
        predicate: oneOf(format.predicates, predicate, "a predicate"),
        fault: fault.value,
      })),
    note: note ? oneOf(NOTES, note, "a note") : "none",
  };
}

export function declarationOf(
  { code, label, rules }: StatementOf<"opcode">,
  operands: readonly Token[],
): Declaration {
  return {
    opcode: Number(code.value),
    mnemonic: label.value.toUpperCase(),
    operands: operands.map((operand) => oneOf(DECLARED_OPERANDS, operand, "a kind of operand")),
    ...(rules && { rules }),
  };
}
