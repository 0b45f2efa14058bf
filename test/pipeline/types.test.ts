import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CHECKOUT } from "../helpers/build.ts";

test("the compiler checks routes, dependencies, artifacts, transform chains and the types that UCD.js names", () => {
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module preserve --target es2023 --types node".split(
    " ",
  );
  const files = [
    "test/pipeline/types.check.ts",
    "test/pipeline/ucdjs.check.ts",
    "fixtures/terminal-width/width.ucd-pipeline.ts",
  ];
  const { stdout, status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags, ...files], {
    cwd: CHECKOUT,
    encoding: "utf8",
  });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
