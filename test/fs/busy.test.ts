import { expect, test } from "vitest";
import { runNode, tempProject } from "../helpers/build.ts";
import { readFiles } from "../helpers/files.ts";
import { BUSY } from "./support.ts";

const MIRROR = `import { createNodeUCDStore } from "vite-plugin-ucd/store";
import { refuse } from "./busy.js";
const file = { version: "16.0.0", path: "ucd/A.txt", name: "A.txt", dir: "ucd", ext: ".txt" };
const source = { id: "up", backend: { listFiles: () => [file], readFile: () => "0041; A\\n" } };
const store = await createNodeUCDStore({ basePath: "store", source });
const refused = refuse(...JSON.parse(process.argv[2]));
const { data, error } = await store.sync({ versions: ["16"], cleanOrphaned: true });
console.log(JSON.stringify({ refused: [...refused].sort(), error: error?.message, counts: data?.mirrorReport.summary.counts }));`;

function sync(...refusal) {
  const root = tempProject({ "busy.js": BUSY, "run.js": MIRROR, "store/16.0.0/Stray.txt": "" });
  const outcome = JSON.parse(runNode(root, "run.js", JSON.stringify(refusal)));
  return { ...outcome, files: Object.keys(readFiles(`${root}/store`)) };
}

test.each([
  ["writes and removals", "store/(?!\\.ucd-store\\.writing)", ["rename", "rm"]],
  ["the mutex", "\\.ucd-store\\.writing", ["mkdir", "readdir", "rm", "rmdir", "writeFile"]],
])("on Windows, a passing EPERM is waited out in %s", (_, paths, calls) => {
  expect(sync("win32", paths, calls, 1)).toEqual({
    refused: calls,
    counts: { total: 1, success: 1, skipped: 0, failed: 0 },
    files: [".ucd-store.lock", "16.0.0/A.txt", "16.0.0/snapshot.json"],
  });
});

test.each([
  ["lasts on Windows", "win32", 100],
  ["comes elsewhere", "linux", 1],
])("an EPERM that %s is reported", (_, platform, times) => {
  const { error, files } = sync(platform, "Stray", ["rm"], times);
  expect(error).toMatch(/EPERM/);
  expect(files).toContain("16.0.0/Stray.txt");
});
