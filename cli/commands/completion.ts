import yargs from "yargs";
import { type Command, command, EXIT } from "../command.js";

export const completion: Command = command({
  name: "completion",
  operands: "",
  summary: "Print a script that completes secd in bash or zsh",
  example: "source <(secd completion)",
  options: {},
  async action() {
    yargs().scriptName("secd").showCompletionScript();
    return EXIT.success;
  },
});
