/** The licences of the packages that are in a bundle, found from the modules that went into it. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence text to pass on`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`## ${name} ${version} (${license})`, ...texts].join("\n\n");
}

export class Notices {
  readonly #packages = new Set<string>();

  /** A worker is a build of its own, and needs one too. */
  plugin(): Plugin {
    return {
      name: "notices",
      generateBundle: (_, bundle) => {
        for (const id of Object.values(bundle).flatMap((file) =>
          file.type === "chunk" ? file.moduleIds : [],
        )) {
          const folder = /^\0?(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(id)?.[1];
          if (folder) this.#packages.add(folder);
        }
      },
    };
  }

  write(folder: string): void {
    const notices = [...new Set([".", ...[...this.#packages].sort()].map(noticeOf))];
    writeFileSync(
      join(folder, "LICENSES.md"),
      `# Licences of the code in this folder\n\n${notices.join("\n\n")}\n`,
    );
  }
}
