import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { CONTRIBUTIONS } from "../../editors/vscode/languages.js";
import { ROOT, scratch } from "../support/cli.js";

const onigLib = oniguruma
  .loadWASM(readFileSync(join(ROOT, "node_modules/vscode-oniguruma/release/onig.wasm")).buffer)
  .then(() => ({
    createOnigScanner: (patterns) => new oniguruma.OnigScanner(patterns),
    createOnigString: (text) => new oniguruma.OnigString(text),
  }));

test.each([
  [
    "secd",
    ".def add1 (ldc -1 ADD eq?) ; ADD",
    "keyword .def, entity add1, keyword ldc, constant -1, keyword ADD, keyword eq?, comment ; ADD",
  ],
  ["lisp", "(lambda (CARS) (CAR NIL))", "keyword lambda, keyword CAR, constant NIL"],
  ["lam", "let index = \\x. Leaf 2 -- in", "keyword let, keyword \\, entity Leaf, constant 2, comment -- in"],
  [
    "lam",
    "{-a{--}b-} 2 -- {-",
    "comment {-, comment a, comment {-, comment -}, comment b, comment -}, constant 2, comment -- {-",
  ],
  ["mc", "go: s -> mar nil? call-n .moves x", "entity go, keyword ->, keyword nil?, keyword .moves"],
])("the grammar for %s colours %s", async (language, line, coloured) => {
  const raw = CONTRIBUTIONS.find(({ endings }) => endings.includes(`.${language}`)).grammar;
  const grammar = await new textmate.Registry({ onigLib, loadGrammar: async () => raw }).loadGrammar(
    raw.scopeName,
  );
  const tokens = grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.filter(({ scopes }) => scopes.length > 1);
  expect(
    tokens
      .map(
        ({ scopes, startIndex, endIndex }) =>
          `${scopes[1].split(".")[0]} ${line.slice(startIndex, endIndex)}`,
      )
      .join(", "),
  ).toBe(coloured);
});

test("the package has each file that its manifest names, and a server that runs", () => {
  execFileSync(process.execPath, ["--import", "tsx", "scripts/pack-vscode.ts"], { cwd: ROOT });
  const [files, folder] = [unzipSync(readFileSync(join(ROOT, "dist/secd-chip.vsix"))), scratch()];
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const named = readFileSync(join(folder, "extension/package.json"), "utf8").match(/(?<="\.\/)[^"]+/g);
  expect([named.length, named.filter((path) => !files[`extension/${path}`])]).toEqual([9, []]);
  const { capabilities, contributes } = JSON.parse(
    readFileSync(join(folder, "extension/package.json"), "utf8"),
  );
  expect(capabilities.untrustedWorkspaces).toEqual({ supported: true });
  const { comments } = JSON.parse(readFileSync(join(folder, "extension/secd-lambda.language.json"), "utf8"));
  expect(comments).toEqual({ lineComment: "--", blockComment: ["{-", "-}"] });
  const [paragraph] = /Its ending gives its language.*?anything else/s.exec(
    readFileSync(join(ROOT, "docs/command-line.md"), "utf8"),
  );
  expect(contributes.languages.flatMap(({ extensions }) => extensions).sort()).toEqual(
    [".secd", ".mc", ...paragraph.match(/(?<=`)\.\w+(?=`)/g)].sort(),
  );
  const help = execFileSync(
    process.execPath,
    [join(folder, "extension/server/dist/bin/secd.js"), "lsp", "--help"],
    { encoding: "utf8" },
  );
  expect(help).toContain("language server");
});
