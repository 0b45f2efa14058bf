import { defineConfig } from "tsdown";

export default defineConfig([
  {
    entry: ["src/index.ts", "src/pipeline.ts", "src/loader.ts"],
    platform: "node",
    fixedExtension: false,
    dts: true,
    logLevel: "warn",
  },
  // Built apart, so that it shares no chunk: the plugin serves this file's text as one module.
  { entry: { runtime: "src/runtime/index.ts" }, platform: "neutral", target: "es2021", dts: false, logLevel: "warn" },
]);
