import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CHECKOUT } from "../helpers/build.ts";

test("route ids, dependencies, artifacts and transform chains are checked by the compiler", () => {
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module preserve --target es2023 --types node".split(
    " ",
  );
  const files = ["test/pipeline/types.check.ts", "fixtures/terminal-width/width.ucd-pipeline.ts"];
  const { stdout, status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags, ...files], {
    cwd: CHECKOUT,
    encoding: "utf8",
  });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
