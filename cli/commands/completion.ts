import yargs from "yargs";
import { stdout } from "../io/standard.js";
import { type Command, command, EXIT } from "../usage/command.js";

/** The script that yargs has for bash needs `mapfile`, which macOS's bash 3.2 lacks. */
const BASH_SCRIPT = `# Completes secd in bash. Add this to your start-up file: eval "$(secd completion)"
_secd_completions() {
  local word
  COMPREPLY=()
  while IFS= read -r word; do
    if [[ -n $word && $word == "\${COMP_WORDS[COMP_CWORD]}"* ]]; then COMPREPLY+=("$word"); fi
  done <<< "$(secd --get-yargs-completions "\${COMP_WORDS[@]}")"
}
complete -o bashdefault -o default -F _secd_completions secd
`;

export const completion: Command = command({
  name: "completion",
  operands: "",
  summary: "Print a script that completes secd in bash or zsh",
  example: 'eval "$(secd completion)"',
  options: {},
  async action() {
    // This is how yargs chooses the form of its answers.
    const isZsh = [process.env.SHELL, process.env.ZSH_NAME].some((name) => name?.includes("zsh"));
    if (isZsh) yargs().scriptName("secd").showCompletionScript();
    else stdout.write(BASH_SCRIPT);
    return EXIT.success;
  },
});
