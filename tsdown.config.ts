import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "tsdown";

/** Part of every cache key, so that no result outlives the code that made it. */
function buildId(): string {
  const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".ts"));
  const hash = createHash("sha256");
  for (const path of sources.toSorted()) hash.update(readFileSync(`src/${path}`));
  return `${JSON.parse(readFileSync("package.json", "utf8")).version}+${hash.digest("hex").slice(0, 16)}`;
}

export default defineConfig([
  {
    entry: ["src/index.ts", "src/pipeline.ts", "src/loader.ts", "src/store.ts", "src/fs.ts", "src/cli.ts"],
    platform: "node",
    fixedExtension: false,
    dts: true,
    define: { UCD_BUILD_ID: JSON.stringify(buildId()) },
    // Importing zod takes as long as a whole cached build may; the few parts in use load at once.
    deps: { alwaysBundle: [/^zod\/mini$/], onlyBundle: ["zod"] },
    logLevel: "warn",
  },
  // Built apart, so that it shares no chunk: the plugin serves this file's text as one module.
  { entry: { runtime: "src/runtime/index.ts" }, platform: "neutral", target: "es2021", dts: false, logLevel: "warn" },
]);
