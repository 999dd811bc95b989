import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 180_000,
    hookTimeout: 120_000,
    // The tests run the compiled product, as users do.
    server: { deps: { external: [/\/dist\//] } },
  },
});
