import { defineConfig } from "tsdown";

export default defineConfig({
  entry: ["src/index.ts", "src/pipeline.ts"],
  platform: "node",
  fixedExtension: false,
  dts: true,
  logLevel: "warn",
});
