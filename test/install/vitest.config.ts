import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/install/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    // An install with an empty cache downloads every dependency.
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
