// Writes dist/secd-chip.vsix, which is a zip file: the extension, its grammars, and the built command as its server.

import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { build } from "vite";
import { CONTRIBUTIONS } from "../editors/vscode/languages.js";
import { Notices } from "./notices.js";

const CLIENT = "dist/editors/client";
const { name, version, description, license } = JSON.parse(readFileSync("package.json", "utf8"));
const { engines } = JSON.parse(readFileSync("node_modules/vscode-languageclient/package.json", "utf8"));

const notices = new Notices();
await build({
  configFile: false,
  logLevel: "warn",
  plugins: [notices.plugin()],
  ssr: { noExternal: true },
  build: {
    ssr: "editors/vscode/extension.ts",
    outDir: CLIENT,
    target: "node20",
    rollupOptions: { external: ["vscode"], output: { format: "cjs", entryFileNames: "extension.cjs" } },
  },
});
notices.write(CLIENT);

const manifest = {
  name,
  version,
  description,
  license,
  publisher: name,
  engines: { vscode: engines.vscode },
  main: "./extension.cjs",
  activationEvents: [],
  // The server comes with the package, takes no settings, and runs a program only on the simulated chip.
  capabilities: { untrustedWorkspaces: { supported: true } },
  contributes: {
    languages: CONTRIBUTIONS.map(({ id, name: alias, endings }) => ({
      id,
      aliases: [alias],
      extensions: endings,
      configuration: `./${id}.language.json`,
    })),
    grammars: CONTRIBUTIONS.map(({ id, grammar }) => ({
      language: id,
      scopeName: grammar.scopeName,
      path: `./${id}.grammar.json`,
    })),
  },
};

const texts: Record<string, string> = {
  "[Content_Types].xml": `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
${["json", "js", "cjs", "md", "vsixmanifest"].map((ending) => `  <Default Extension=".${ending}" ContentType="text/plain"/>`).join("\n")}
</Types>
`,
  "extension.vsixmanifest": `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata><Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${name}"/><DisplayName>${name}</DisplayName></Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
`,
  "extension/package.json": JSON.stringify(manifest, null, 2),
  "extension/server/package.json": JSON.stringify({ name, version, type: "module" }),
};
for (const { id, comment, blockComment, grammar } of CONTRIBUTIONS) {
  texts[`extension/${id}.grammar.json`] = JSON.stringify(grammar, null, 2);
  texts[`extension/${id}.language.json`] = JSON.stringify({
    comments: { lineComment: comment, blockComment },
    brackets: [
      ["(", ")"],
      ["[", "]"],
    ],
  });
}
// The bytecode is for the Node of this build, and the editor has its own.
for (const [folder, place] of [
  [CLIENT, "extension"],
  ["dist/bin", "extension/server/dist/bin"],
] as const)
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }))
    if (!file.endsWith(".cache") && statSync(`${folder}/${file}`).isFile())
      texts[`${place}/${file}`] = readFileSync(`${folder}/${file}`, "utf8");

writeFileSync(
  `dist/${name}.vsix`,
  zipSync(Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, strToU8(text)]))),
);
console.log(`wrote dist/${name}.vsix`);
