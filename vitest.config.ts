import { defineConfig } from "vitest/config";

/** Folders of `test/` that need more than `npm ci` gives, each with an npm script of its own. */
const APART = ["official", "browser", "package", "frameworks"];

export default defineConfig({
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The default leaves a core free, which on two cores is half of them.
    maxWorkers: "100%",
    // Node loads the built package and the bundles that tests make, as it would for a user.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["test/**/*.test.ts"], exclude: APART.map((name) => `test/${name}/**`) },
      },
      ...APART.map((name) => ({ extends: true as const, test: { name, include: [`test/${name}/**/*.test.ts`] } })),
    ],
  },
});
