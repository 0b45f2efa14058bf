import { spawnSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { directorySource } from "vite-plugin-ucd";
import { createNodeUCDStore } from "vite-plugin-ucd/store";
import { bundle, importing, tempProject } from "../helpers/build.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { LINE_BREAK } from "../helpers/samples.ts";
import { ok } from "./support.ts";

/** Has its own process killed at the nth point: before each change to the store, and half-way through each write. */
const KILLER = `import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
let left = Number(process.argv[2]);
const die = () => process.kill(process.pid, "SIGKILL");
const { writeFileSync } = fs;
for (const name of ["mkdir", "writeFile", "rename", "rm", "rmdir", "unlink"]) {
  const killing = (original) => (path, ...rest) => {
    if (!String(path).includes("/.ucd")) return original(path, ...rest);
    if (--left === 0) die();
    if (name === "writeFile" && --left === 0) die(writeFileSync(path, rest[0].slice(0, rest[0].length >> 1)));
    return original(path, ...rest);
  };
  fs.promises[name] = killing(fs.promises[name]);
  fs[name + "Sync"] = killing(fs[name + "Sync"]);
}
syncBuiltinESMExports();
`;

const withoutDates = (files) => JSON.parse(JSON.stringify(files).replace(/\d{4}-[\d-]+T[\d:.]+Z/g, "date"));

/** Runs `code` from the store's present state, killed at each point in turn, and calls `recover` after each. */
async function killEverywhere(root, code, recover) {
  const [storeDir, start] = [join(root, ".ucd"), tempDir()];
  writeFiles(root, { "killer.js": KILLER, "run.js": `import "./killer.js";\n${code}` });
  cpSync(storeDir, start, { recursive: true });
  const recovered = [];
  for (let point = 1; ; point++) {
    rmSync(storeDir, { recursive: true });
    cpSync(start, storeDir, { recursive: true });
    const { signal, status, stderr } = spawnSync(process.execPath, ["run.js", String(point)], {
      cwd: root,
      encoding: "utf8",
    });
    if (signal !== "SIGKILL") {
      expect([status, stderr]).toEqual([0, ""]);
      return { whole: withoutDates(readFiles(storeDir)), recovered };
    }
    await recover();
    recovered.push(withoutDates(readFiles(storeDir)));
  }
}

test("a mirror that is killed at any point leaves a store that opens, and that the next run completes", async () => {
  const root = tempProject({ "up/16.0.0/A.txt": "first\n", "up/17.0.0/sub/B.txt": "second\n" });
  const open = () => createNodeUCDStore({ basePath: join(root, ".ucd"), source: directorySource(join(root, "up")) });
  await ok((await open()).mirror({ versions: ["16"] }));
  // The run changes a locked file of one version, and adds another version.
  writeFiles(root, { "up/16.0.0/A.txt": "first, corrected\n" });
  rmSync(join(root, ".ucd/16.0.0/A.txt"));

  const code = `import { directorySource } from "vite-plugin-ucd";
    import { createNodeUCDStore } from "vite-plugin-ucd/store";
    const store = await createNodeUCDStore({ basePath: ".ucd", source: directorySource("up") });
    await store.mirror({ versions: ["16", "17"] });`;
  const { whole, recovered } = await killEverywhere(root, code, async () => {
    const store = await open();
    await ok(store.mirror({ versions: ["16", "17"] }));
    expect((await ok(store.verify())).valid).toBe(true);
  });
  expect(whole).toMatchObject({ "16.0.0/A.txt": "first, corrected\n", "17.0.0/sub/B.txt": "second\n" });
  expect(recovered.length).toBeGreaterThan(24);
  for (const files of recovered) expect(files).toEqual(whole);
});

test("a build that is killed at any point of writing the lock leaves one that the next build completes", async () => {
  const root = tempProject({ "up/LineBreak.txt": LINE_BREAK, "up/Jamo.txt": "1100; G\n" });
  const options = { sources: ["up"] };
  await bundle(importing({ a: "16/JSN" }), options, { root });
  writeFiles(root, { "entry.js": importing({ b: "16/lb" }) });

  const code = `import { build } from "rolldown";
    import { ucdPlugin } from "vite-plugin-ucd";
    await build({ input: "entry.js", plugins: [ucdPlugin({ sources: ["up"] })], write: false });`;
  const { whole, recovered } = await killEverywhere(root, code, () => bundle(undefined, options, { root }));
  expect(JSON.parse(whole[".ucd-store.lock"]).versions["16.0.0"].fileCount).toBe(2);
  expect(recovered.length).toBeGreaterThan(8);
  for (const files of recovered) expect(files).toEqual(whole);
});
