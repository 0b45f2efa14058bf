import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CHECKOUT } from "../helpers/build.ts";

test("the argument of value is typed from `from`", () => {
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module preserve --target es2023 --types node";
  const args = ["node_modules/typescript/bin/tsc", ...flags.split(" "), "test/project/derived.check.ts"];
  const { stdout, status } = spawnSync(process.execPath, args, { cwd: CHECKOUT, encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
