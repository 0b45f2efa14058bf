import { existsSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readFiles, writeFiles } from "../helpers/files.ts";
import { complaint, output, pipelineOf, projectWith, result } from "./support.ts";

const NAMES = ["Jamo.txt", "Scripts.txt", "emoji/emoji-data.txt"];

async function mirrored() {
  const upstream = ["17.0.0", "18.0.0"].flatMap((version) =>
    NAMES.map((name) => [`up/${version}/${name}`, "0041;x\n"]),
  );
  const { root } = projectWith({ sources: ["up", ".ucd"] }, Object.fromEntries(upstream));
  await output(root, "store mirror 17 18");
  return { root, store: join(root, ".ucd") };
}
const versionsIn = (store) => Object.keys(JSON.parse(readFiles(store)[".ucd-store.lock"]).versions);

test("takes a version off the lock with its files, and leaves the others", async () => {
  const { root, store } = await mirrored();
  const other = readFiles(join(store, "18.0.0"));
  expect(await complaint(root, "lock remove 17 15", 2)).toContain(
    "15.0.0 is not locked in .ucd, which has 17.0.0, 18.0.0",
  );
  expect(await output(root, "lock remove 17")).toBe("Removed Unicode 17.0.0 from .ucd, with 3 vendored files\n");
  expect([versionsIn(store), existsSync(join(store, "17.0.0"))]).toEqual([["18.0.0"], false]);
  expect(readFiles(join(store, "18.0.0"))).toEqual(other);
  await output(root, "store verify");
});

test("keeps and names the files that are edited, unlocked or behind a link", async () => {
  const { root, store } = await mirrored();
  writeFiles(store, { "17.0.0/Scripts.txt": "0041;mine\n", "17.0.0/.notes": "" });
  renameSync(join(store, "17.0.0/emoji"), join(root, "shared"));
  symlinkSync(join(root, "shared"), join(store, "17.0.0/emoji"));
  expect((await result(root, "lock remove 17")).removed).toEqual([
    {
      store: ".ucd",
      version: "17.0.0",
      deleted: ["17.0.0/Jamo.txt"],
      kept: ["17.0.0/.notes", "17.0.0/Scripts.txt", "17.0.0/emoji"],
    },
  ]);
  expect(readFiles(join(store, "17.0.0"))).toEqual({ ".notes": "", "Scripts.txt": "0041;mine\n" });
  expect(Object.keys(readFiles(join(root, "shared")))).toEqual(["emoji-data.txt"]);
});

test.each(["store verify", "lock update"])("%s names it where a version's folder was deleted", async (command) => {
  const { root, store } = await mirrored();
  rmSync(join(store, "17.0.0"), { recursive: true });
  await output(root, /`npx vite-plugin-ucd (lock remove .+?)`/.exec(await complaint(root, command))[1]);
  await output(root, command);
  expect(versionsIn(store)).toEqual(["18.0.0"]);
});

test("covers the lock of a pipeline's own inputs", async () => {
  const pipeline = pipelineOf("mine", "Mine", { more: 'inputs: [directorySource("own")]' });
  const { root, build } = projectWith({ offline: true }, { "a.ucd-pipeline.ts": pipeline, "own/Mine.txt": "0041;x\n" });
  await build("16/Mine");
  expect(await output(root, "lock remove 16")).toContain("from .ucd/inputs/mine-pipeline");
  expect(versionsIn(join(root, ".ucd/inputs/mine-pipeline"))).toEqual([]);
});
