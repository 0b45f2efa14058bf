import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { discoverPipelineFiles, isPipelineFile } from "../../src/loader/discover.ts";
import { tempDir } from "../helpers/files.ts";

const found = ["a/deep/x.ucd-pipeline.ts", "builder/y.ucd-pipeline.ts", "z.ucd-pipeline.ts"];
const skipped = [
  ...["node_modules/p", "a/dist", "build", ".git", "a/.cache"].map((folder) => `${folder}/x.ucd-pipeline.ts`),
  ".#z.ucd-pipeline.ts",
  "a/other.ts",
];
const project = () => tempDir(Object.fromEntries([...skipped, ...found].map((path) => [path, ""])));
const names = async (options) => (await discoverPipelineFiles(options)).files.map((file) => file.relativePath);

test("finds pipeline files outside skipped folders, sorted", async () => {
  const root = project();
  expect(await discoverPipelineFiles({ repositoryPath: root })).toEqual({
    files: found.map((relativePath) => ({ relativePath, filePath: join(root, relativePath) })),
    issues: [],
  });
  expect(await names({ repositoryPath: root, patterns: "**/*.ucd-pipeline.ts" })).toEqual(found);
  expect(await names({ repositoryPath: root, patterns: ["a/**/*.ts", "!**/deep/**"] })).toEqual(["a/other.ts"]);
});

test("a root may itself lie in a skipped folder", async () => {
  expect(await names({ repositoryPath: join(project(), "a/.cache") })).toEqual(["x.ucd-pipeline.ts"]);
});

test("takes linked files, and enters no linked folder", async () => {
  const root = project();
  symlinkSync(root, join(root, "a/loop"));
  symlinkSync(join(root, "a/other.ts"), join(root, "zz.ucd-pipeline.ts"));
  symlinkSync(join(root, "gone"), join(root, "broken.ucd-pipeline.ts"));
  expect(await names({ repositoryPath: root })).toEqual([...found, "zz.ucd-pipeline.ts"]);
});

test("takes JavaScript and .mts too, but not what may be compiled from another file", async () => {
  const taken = ["a.js", "b.mjs", "c.mts", "d.ts", "lib/a.js", "src/e.ts"];
  const named = (list) => list.map((path) => path.replace(".", ".ucd-pipeline."));
  const all = named([...taken, "c.mjs", "d.js", "d.mts", "lib/e.js", "f.d.ts", "f.cjs", "a.js.map"]);
  const root = tempDir(Object.fromEntries(all.map((path) => [path, ""])));
  expect(await names({ repositoryPath: root })).toEqual(named(taken));
  expect(named(taken).filter((path) => !isPipelineFile(root, path))).toEqual([]);
});

test("each file gets the origin, with its own path", async () => {
  const origin = { provider: "github", owner: "acme", repo: "tables", ref: "HEAD", path: "all/" };
  const { files } = await discoverPipelineFiles({ repositoryPath: project(), origin });
  expect(files.map((file) => file.origin)).toEqual(found.map((path) => ({ ...origin, path: `all/${path}` })));
});

test("isPipelineFile agrees with discovery", () => {
  const paths = [...skipped, ...found, "../x.ucd-pipeline.ts"];
  expect(paths.filter((path) => isPipelineFile("/srv/dist/app", join("/srv/dist/app", path)))).toEqual(found);
});

test.each(["missing", "a/other.ts"])("%s as the folder is DISCOVERY_FAILED", async (path) => {
  const repositoryPath = join(project(), path);
  expect(await discoverPipelineFiles({ repositoryPath })).toMatchObject({
    files: [],
    issues: [{ code: "DISCOVERY_FAILED", scope: "discovery", message: expect.stringContaining(repositoryPath) }],
  });
});
