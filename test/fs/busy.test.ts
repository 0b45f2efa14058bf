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
  ["the mutex", "\\.ucd-store\\.writing", ["mkdir", "readdir", "rmdir", "unlink", "writeFile"]],
])("on Windows, a passing EPERM is waited out in %s", (_, paths, calls) => {
  expect(sync("win32", paths, calls, 1)).toEqual({
    refused: calls,
    counts: { total: 1, success: 1, skipped: 0, failed: 0 },
    files: [".ucd-store.lock", "16.0.0/A.txt", "16.0.0/snapshot.json"],
  });
});

test("on Windows, a file that stays busy for over a second is waited for", () => {
  expect(sync("win32", "Stray", ["rm"], 11).files).not.toContain("16.0.0/Stray.txt");
});

test("on Windows, nothing is written under the name of a device", () => {
  const root = tempProject({
    "run.js": `import { NodeFileSystemBackend } from "vite-plugin-ucd/fs";
      const backend = NodeFileSystemBackend({ basePath: "store" });
      await backend.write("aux.txt", "");
      Object.defineProperty(process, "platform", { value: "win32" });
      for (const path of ["NUL.txt", "com1/a.txt", "Con .tar.gz", "null.txt", "auxiliary/a.txt"])
        await backend.write(path, "").catch(({ message }) => console.log(message));`,
  });
  expect(runNode(root, "run.js").match(/names a device/g)).toHaveLength(3);
  expect(Object.keys(readFiles(`${root}/store`))).toEqual(["aux.txt", "auxiliary/a.txt", "null.txt"]);
});

test.each([
  ["lasts on Windows", "win32", 100],
  ["comes elsewhere", "linux", 1],
])("an EPERM that %s is reported", (_, platform, times) => {
  const { error, files } = sync(platform, "Stray", ["rm"], times);
  expect(error).toMatch(/EPERM/);
  expect(files).toContain("16.0.0/Stray.txt");
});
