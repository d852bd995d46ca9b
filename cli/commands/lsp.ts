import { refuse } from "../../grammar/diagnostic.js";
import { type Command, command, EXIT } from "../usage/command.js";

export const lsp: Command = command({
  name: "lsp",
  operands: "",
  summary: "Be an editor's language server, on standard input and output",
  example: "secd lsp --stdio",
  options: {
    stdio: { type: "boolean", describe: "Changes nothing; editors pass it" },
    clientProcessId: { type: "string", hidden: true },
  },
  async action(operands) {
    if (operands.length > 0) refuse("secd lsp takes no file; the editor sends them");
    await (await import("../lsp/server.js")).serve();
    return EXIT.success;
  },
});
