import { defineConfig } from "vitest/config";

// The long searches take minutes, and the install tests need a package registry, so each has a mode of its own.
const FILES: Record<string, string> = { long: "test/**/*.long.ts", install: "test/install.check.ts" };

export default defineConfig(({ mode }) => ({
  test: {
    include: [FILES[mode] ?? "test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: mode === "long" ? 1_800_000 : 300_000,
    maxWorkers: "100%",
    // Loading the modules afresh for each file would take a fifth of the time.
    isolate: false,
  },
}));
