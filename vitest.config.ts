import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Plugin } from "vite";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

// The long searches take minutes, and the install tests need a package registry, so each has a mode of its own.
const FILES: Record<string, string> = { long: "test/**/*.long.ts", install: "test/install.check.ts" };

/** Each of these takes minutes. If one started last, it would run on with the other cores idle. */
const SLOWEST: RegExp = /\/(small-heaps|mutants|board|lsp|prove)\.long|\/(verilog|page|lab)\.test/;

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOWEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((left, right) => rank(left) - rank(right));
  }
}

const BUILT: string = join(import.meta.dirname, "dist");

/**
 * Vitest turns each use of an import into a call, which makes the simulator up to twice as slow.
 * So a test's import of a source file gets the compiled one, which Node loads by itself.
 */
const compiledModules: Plugin = {
  name: "compiled-modules",
  enforce: "pre",
  resolveId(name: string, importer: string | undefined): string | undefined {
    if (!importer || !name.startsWith(".")) return undefined;
    const compiled = join(BUILT, relative(import.meta.dirname, resolve(dirname(importer), name)));
    return name.endsWith(".js") && existsSync(compiled) ? compiled : undefined;
  },
};

// These scripts build first. A bare `npx vitest` may follow an edit, so it reads the source.
const hasJustBuilt: boolean = ["test", "test:long"].includes(process.env.npm_lifecycle_event ?? "");

export default defineConfig(({ mode }) => ({
  plugins: hasJustBuilt ? [compiledModules] : [],
  test: {
    include: [FILES[mode] ?? "test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: mode === "long" ? 1_800_000 : 300_000,
    maxWorkers: "100%",
    // Loading the modules afresh for each file would take a fifth of the time.
    isolate: false,
    sequence: { sequencer: SlowestFirst },
    server: { deps: { external: [/\/dist\//] } },
  },
}));
