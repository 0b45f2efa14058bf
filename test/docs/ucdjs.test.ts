import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as fs from "vite-plugin-ucd/fs";
import * as loader from "vite-plugin-ucd/loader";
import * as pipeline from "vite-plugin-ucd/pipeline";
import * as store from "vite-plugin-ucd/store";
import { bundle, CHECKOUT, runNode, tempProject } from "../helpers/build.ts";
import { blocksOf } from "../helpers/docs.ts";

const PAGE = readFileSync(join(CHECKOUT, "docs/ucdjs.md"), "utf8");

test("each import that is offered in place of another package's exists", async () => {
  const offers = [...PAGE.matchAll(/`(\w+)` of `(virtual:.+?)`/g)];
  const { exports } = await bundle(
    offers.map(([, name, id], index) => `export { ${name} as _${index} } from "${id}";`).join(""),
  );
  expect(Object.values(exports).filter(Boolean)).toHaveLength(8);
});

test("the example of docs/ucdjs.md prints what it says", async () => {
  const [{ code }] = blocksOf("docs/ucdjs.md");
  const { exports } = await bundle(code.replace("console.log", "export default "));
  expect(code).toContain(`; // ${exports.default}\n`);
});

test("what is said to be absent is", () => {
  const cells = [...PAGE.split("### What is not here")[1].matchAll(/^\|([^|]+)\|/gm)].map(([, cell]) => cell);
  const names = cells.join("").match(/(?<=`)\w+(?=`)/g);
  expect(names).toContain("createPipelineExecutor");
  expect(names.filter((name) => [fs, loader, pipeline, store].some((entry) => name in entry))).toEqual([]);
});

test("the tests of docs/testing.md pass", () => {
  const root = tempProject(Object.fromEntries(blocksOf("docs/testing.md").map(({ name, code }) => [name, code])));
  expect(runNode(root, "--test", "--test-reporter=tap", "keys.test.js")).toMatch(/^# pass 2\n# fail 0$/m);
});
