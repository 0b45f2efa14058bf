import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { complaint, output, projectWith } from "../cli/support.ts";
import { runNode } from "../helpers/build.ts";
import { blocksOf, codeOf } from "../helpers/docs.ts";
import { readFiles, writeFiles } from "../helpers/files.ts";
import { officialFolder } from "../helpers/official.ts";

const PAGE = "docs/upgrading.md";
const FILES = Object.fromEntries(blocksOf(PAGE).map(({ name, code }) => [name, code]));
const [REVIEW, GENERATE, DROP] = codeOf(PAGE, "sh").map((line) => line.trim().replace("npx vite-plugin-ucd ", ""));
const [CHANGES, FAILURE] = codeOf(PAGE, "text");

const setUp = (files) =>
  projectWith({ sources: [officialFolder(), ".ucd"], offline: true }, { ...FILES, ...files }).root;
const softHyphenIn = (root) =>
  runNode(root, "-e", 'import("./tables.mjs").then((all) => console.log(all.breakClass(0xad)))');

test("the recipe takes a project from 17.0.0 to 18.0.0", async () => {
  const root = setUp();
  await output(root, GENERATE);
  await output(root, "store mirror --locked");
  expect(softHyphenIn(root)).toBe("7\n");

  const printed = await output(root, REVIEW);
  for (const part of CHANGES.split("…\n")) expect(printed).toContain(part);
  expect(printed).toMatch(/^Break_Class: 6 changed/m);
  expect(printed).not.toContain("Script:");

  writeFiles(root, { "unicode.mjs": FILES["unicode.mjs"].replaceAll("virtual:ucd/17.0.0", "virtual:ucd/18.0.0") });
  await output(root, GENERATE);
  expect(softHyphenIn(root)).toBe("48\n");

  expect(await output(root, DROP)).toMatch(/^Removed Unicode 17\.0\.0 from \.ucd, with [1-9]\d* vendored files\n$/);
  expect(Object.keys(JSON.parse(readFiles(join(root, ".ucd"))[".ucd-store.lock"]).versions)).toEqual(["18.0.0"]);
  expect(existsSync(join(root, ".ucd/17.0.0"))).toBe(false);
  for (const command of ["store verify", "lock update", `${GENERATE} --check`]) await output(root, command);
});

test("a list of classes without HH serves 16.0.0, and stops the upgrade to 17.0.0", async () => {
  const name = "classes.ucd-pipeline.mjs";
  const root = setUp({ [name]: FILES[name].replace(" HH`", "`") });
  await output(root, "generate 16/Break_Class --out old.mjs");
  for (const command of ["diff 16 17 --entry unicode.mjs", GENERATE])
    expect(await complaint(root, command)).toContain(FAILURE.trim());
});

test("a text module gives the numbers of the rules that changed, and only where some did", async () => {
  const printed = await output(setUp(), "diff 16 17 text/lines text/graphemes");
  expect(printed).toMatch(/^Changed rules of text\/lines: LB20a, LB21a\n/);
  expect(printed).toMatch(/^Unchanged: the rules of text\/graphemes/m);
});
