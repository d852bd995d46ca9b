/** What `secd test` asks of one run or one proof. It knows nothing of files. */
export { checkedHeap } from "../../assembler/image/load.js";
export { builtInSource } from "../../microcode/sources.js";
export { type Finding, MOST_SHOWN } from "./finding.js";
export {
  checkRuleTexts,
  isBuiltInInstruction,
  needSolver,
  type ProofDemands,
  rulesIn,
  tryProof,
} from "./proof.js";
export { type Expectation, type RunDemands, type RunFinding, tryRun } from "./run.js";
