// Tries every mutant of a microprogram on the check and on the prover, which is too slow for the tests. It makes no witnesses.
//   npm run prove-mutants -- [MICROPROGRAM [EVERY-NTH]]
import { formatTable } from "../base/table.js";
import { CALGARY_CELLS } from "../rtl/word.js";
import { BY_TEST } from "../toolchain/proof/instruction.js";
import { Prover } from "../toolchain/proof/prover.js";
import { openSession } from "../toolchain/proof/solver.js";
import { judge, mutantsOf } from "./mutants.js";

const QUERY_MILLISECONDS = 10_000;
/** A prover remembers all its answers, so it is replaced now and then. */
const MUTANTS_PER_PROVER = 100;

const [name = "calgary", stride = "1"] = process.argv.slice(2);
const session = await openSession(QUERY_MILLISECONDS);
const mutants = mutantsOf(name).filter((_, at) => at % Number(stride) === 0);
const counts = new Map<string, number>();
let prover: Prover | undefined;
for (const [at, mutant] of mutants.entries()) {
  if (!prover || at % MUTANTS_PER_PROVER === 0) prover = new Prover(session, CALGARY_CELLS, () => undefined);
  const { check, isRefuted, proofs } = judge(mutant, prover);
  const verdicts = proofs.map(({ verdict }) => verdict);
  const weakest =
    ["unknown", "bounded", "proved"].find((verdict) => verdicts.some((found) => found === verdict)) ??
    "not tried";
  const refuted = proofs.at(-1)?.reason === BY_TEST ? "bounded, and then tested" : "refuted";
  const outcome = `${check}\t${isRefuted ? refuted : weakest}`;
  counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  if (check === "caught" ? !isRefuted : check === "missed")
    console.log(`${outcome}\t${mutant.name}\t${proofs.at(-1)?.reason ?? ""}`);
}
session.close();
const rows = [...counts].sort().map(([outcome, count]) => [...outcome.split("\t"), String(count)]);
console.log(formatTable([["check", "prover", "mutants"], ...rows], "llr"));
process.exitCode = counts.has("caught\tproved") ? 1 : 0;
