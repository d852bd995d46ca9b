/** The report of `secd microcode prove`, as text. */
import { formatTable } from "../../base/table.js";
import { counted, listed, printable } from "../../base/wording.js";
import type { MicrocodeProof, Microprogram } from "../../index.js";
import { nameOf, witnessText } from "./check-text.js";

type Instruction = MicrocodeProof["instructions"][number];

const VERDICTS: readonly Instruction["verdict"][] = ["proved", "bounded", "wrong", "unknown"];
const MOST_CYCLES_LISTED = 4;

function cyclesText({ cycles, loops }: Instruction): string {
  if (cycles.length === 0) return loops ? "varies" : "";
  if (loops) return `${cycles[0]} or more`;
  return cycles.length > MOST_CYCLES_LISTED ? `${cycles[0]} to ${cycles.at(-1)}` : cycles.join(", ");
}

function failureText(instruction: Instruction): string {
  const { verdict, reason = "", witness: program, flags = [], gives = "", shouldGive = "", at } = instruction;
  return [
    `\n${printable(nameOf(instruction))} is ${verdict}: ${printable(reason)}\n`,
    program ? witnessText({ program, flags, gives, shouldGive }) : "",
    at ? `  look at       ${printable(at)}\n` : "",
  ].join("");
}

/** `isWhole` unless only some instructions were asked for. */
export function proofText(
  { name, collector }: Microprogram,
  proof: MicrocodeProof,
  isWhole: boolean,
): string {
  const { errors, instructions, withoutRules, collectorProblem, passed } = proof;
  if (errors.length > 0) return `${printable(name)}: FAILED, with nothing proved\n`;
  const rows = instructions.map((instruction) => {
    const { opcode, verdict, reason } = instruction;
    return [
      String(opcode),
      nameOf(instruction),
      cyclesText(instruction),
      verdict === "bounded" ? `bounded: holds ${reason}` : verdict,
    ];
  });
  const counts = VERDICTS.flatMap((verdict) => {
    const count = instructions.filter((instruction) => instruction.verdict === verdict).length;
    return count > 0 ? [`${count} ${verdict}`] : [];
  });
  const surroundings = collectorProblem ?? (isWhole ? "tested, not proved" : "not tried");
  return [
    formatTable([["opcode", "instruction", "cycles", "verdict"], ...rows], "rlrl"),
    ...instructions.filter(({ verdict }) => verdict === "wrong" || verdict === "unknown").map(failureText),
    "\n",
    withoutRules.length > 0 ? `no rule, so not proved: ${printable(listed(withoutRules, "and"))}\n` : "",
    `start-up and the collector ${printable(collector.name)}: ${printable(surroundings)}\n`,
    `${printable(name)}, ${counted(instructions.length, "instruction")}: ${counts.join(", ")}${passed ? "" : "; FAILED"}\n`,
  ].join("");
}
