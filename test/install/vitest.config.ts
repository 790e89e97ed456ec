import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/install/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 120_000,
    // An install with an empty cache downloads every dependency.
    hookTimeout: 900_000,
  },
});
