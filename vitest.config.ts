import { defineConfig } from "vitest/config";

// The install tests need a package registry, so they have a mode of their own.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "install" ? "test/install.check.ts" : "test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 300_000,
    maxWorkers: "100%",
  },
}));
