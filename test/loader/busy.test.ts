import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { BUSY } from "../fs/support.ts";
import { tempProject } from "../helpers/build.ts";
import { readFiles } from "../helpers/files.ts";
import { startHost, tarball } from "./support.ts";

const SYNC = `import { ensureRemoteLocator } from "vite-plugin-ucd/loader";
import { refuse } from "./busy.js";
const refused = refuse("win32", "acme", ["rename", "rm"], 1);
const { issues } = await ensureRemoteLocator("github://acme/tables");
console.log(JSON.stringify([issues, [...refused].sort()]));`;

test("on Windows, a new copy of a repository takes the old one's place despite a passing EPERM", async () => {
  const commits = ["1".repeat(40), "2".repeat(40)];
  const refs = {};
  const host = await startHost(refs, Object.fromEntries(commits.map((sha) => [sha, tarball({ "top/a.txt": sha })])));
  const cwd = tempProject({ "busy.js": BUSY, "sync.js": SYNC });
  for (refs.HEAD of commits) {
    const { stdout } = await promisify(execFile)(process.execPath, ["sync.js"], { cwd });
    expect(JSON.parse(stdout)).toEqual([[], ["rename", "rm"]]);
    const files = readFiles(`${host.cache}/github/acme/tables/HEAD`);
    expect(files).toEqual({ "a.txt": refs.HEAD, ".ucd-cache.json": expect.any(String) });
  }
});
