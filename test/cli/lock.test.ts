import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sha } from "../store/support.ts";
import { readFiles, writeFiles } from "../helpers/files.ts";
import { LINE_BREAK } from "../helpers/samples.ts";
import { reply, serveFiles } from "../helpers/server.ts";
import { zipOf } from "../helpers/upstream.ts";
import { cli, complaint, output, pipelineOf, projectWith, result } from "./support.ts";

const EDITED = LINE_BREAK.replace("; AL", "; ID");
const lockOf = (root) => readFiles(join(root, ".ucd"));

/** Runs the command that a failing build names. */
async function followAdvice(root, build) {
  const { message } = await build.then(
    () => expect.unreachable(),
    (error) => error,
  );
  return output(root, /`npx vite-plugin-ucd (.+?)`/.exec(message)[1]);
}

test("the command that a frozen build names makes it pass", async () => {
  const { root, build } = projectWith({ sources: ["up"], lockfile: "frozen" }, { "up/LineBreak.txt": LINE_BREAK });
  expect(await followAdvice(root, build("16/lb"))).toBe("Locked 16.0.0/LineBreak.txt in .ucd\n1 change to the lock\n");
  expect((await build("16/lb")).get(0x41)).toBe("AL");
  writeFiles(root, { "up/LineBreak.txt": EDITED });
  expect(await followAdvice(root, build("16/lb"))).toContain(`  was ${sha(LINE_BREAK)}\n  now ${sha(EDITED)}\n`);
  expect((await build("16/lb")).get(0x41)).toBe("ID");
  const before = lockOf(root);
  expect(await output(root, "lock update")).toBe("The lock is unchanged; 1 file checked\n");
  expect(lockOf(root)).toEqual(before);
});

test("so it does for a pipeline's own inputs, which have a lock of their own", async () => {
  const pipeline = pipelineOf("mine", "Mine", { more: 'inputs: [directorySource("own")]' });
  const { root, build } = projectWith(
    { lockfile: "frozen", offline: true },
    { "a.ucd-pipeline.ts": pipeline, "own/Mine.txt": "0041;a\n" },
  );
  expect(await followAdvice(root, build("16/Mine"))).toContain("Locked 16.0.0/Mine.txt in .ucd/inputs/mine-pipeline");
  writeFiles(root, { "own/Mine.txt": "0041;b\n" });
  expect(await followAdvice(root, build("16/Mine"))).toContain("Changed 16.0.0/Mine.txt in .ucd/inputs/mine-pipeline");
  expect((await build("16/Mine")).get(0x41)).toBe("b");
});

test("a property stands for all the files behind it", async () => {
  const { root, build } = projectWith({ lockfile: "frozen", offline: true });
  await output(root, "lock update 16/Name 16.0/sc");
  expect((await build("16/Name")).get(0x20)).toBe("SPACE");
  expect((await build("16/Script")).get(0x41)).toBe("Latin");
  expect(await complaint(root, "lock update 16/Scrpt")).toContain('Did you mean "Script"?');
  expect(await complaint(root, "lock update 17")).toContain("No file of Unicode 17.0.0 is locked");
});

test("downloads are fetched anew; only the named ones change, and one that fails stays as it is", async () => {
  const [jamo, unihan] = ["16.0.0/ucd/Jamo.txt", "16.0.0/ucd/Unihan.zip"];
  const readings = (value) => zipOf({ "Unihan_Readings.txt": `U+4E00\tkMandarin\t${value}\n` });
  const served = { "16.0.0/ucd/LineBreak.txt": LINE_BREAK, [jamo]: "1100; G\n", [unihan]: readings("a") };
  const { root, build } = projectWith({ sources: [(await serveFiles(served)).url] });
  for (const id of ["16/lb", "16/JSN", "16/kMandarin"]) await build(id);
  Object.assign(served, { "16.0.0/ucd/LineBreak.txt": EDITED, [jamo]: "1100; K\n", [unihan]: readings("b") });

  expect((await result(root, "lock update 16/ucd/LineBreak.txt")).changes).toMatchObject([
    { store: ".ucd", file: "16.0.0/LineBreak.txt", from: { fileHash: sha(LINE_BREAK) }, to: { fileHash: sha(EDITED) } },
  ]);
  served[jamo] = reply(200, "<html>Log in</html>");
  const { code, stdout, stderr } = await cli(root, "lock update 16");
  expect([code, stdout, stderr]).toEqual([
    1,
    expect.stringMatching(/^Changed 16\.0\.0\/Unihan_Readings\.txt/),
    expect.stringContaining("an HTML page"),
  ]);
  const values = [
    (await build("16/lb")).get(0x41),
    (await build("16/JSN")).get(0x1100),
    (await build("16/kMandarin")).get(0x4e00),
  ];
  expect(values).toEqual(["ID", "G", "b"]);
});

test("a file that no source has stays locked, unless pruned", async () => {
  const { root } = projectWith({ sources: ["up"] }, { "up/A.txt": "a", "up/B.txt": "b" });
  await output(root, "lock update 16/A.txt 16/B.txt");
  expect(await complaint(root, "lock update 16/C.txt")).toContain("No source has 16.0.0/C.txt");
  rmSync(join(root, "up/A.txt"));
  expect(await cli(root, "lock update")).toMatchObject({ code: 0, stderr: expect.stringContaining("It stays locked") });
  expect(await complaint(root, "store sync")).toContain("16.0.0/A.txt is locked, but upstream doesn't have it");
  expect(await output(root, "lock update --prune")).toContain("Unlocked 16.0.0/A.txt in .ucd");
  expect(JSON.parse(lockOf(root)[".ucd-store.lock"]).versions["16.0.0"]).toMatchObject({ fileCount: 1, totalSize: 1 });
});

test("embedded files stay embedded, until --official vendors the official ones; deleting those moves back", async () => {
  const server = await serveFiles({
    "16.0.0/ucd/Jamo.txt": "1100; K\n",
    "16.0.0/ucd/PropertyAliases.txt": "JSN; Jamo_Short_Name\n",
  });
  const { root, build } = projectWith({ offline: true });
  await build("16/JSN");
  const embedded = lockOf(root)["16.0.0/snapshot.json"];
  expect(await output(root, "lock update")).toContain("The lock is unchanged; 2 files checked");
  expect(await complaint(root, "lock update --official", 2)).toContain("Pass --online");

  const { changes } = await result(root, `lock update --official --online --from ${server.url}`);
  expect(changes.map(({ file }) => file)).toEqual(["16.0.0/Jamo.txt", "16.0.0/PropertyAliases.txt"]);
  await server.close();
  expect((await build("16/JSN", { lockfile: "frozen" })).get(0x1100)).toBe("K");

  for (const { file } of changes) rmSync(join(root, ".ucd", file));
  expect(await followAdvice(root, build("16/JSN"))).toContain("2 changes to the lock");
  expect(lockOf(root)["16.0.0/snapshot.json"]).toBe(embedded);
});

test("a corrupt lock is reported and kept, and one that is off is not written", async () => {
  const { root } = projectWith({ offline: true }, { ".ucd/.ucd-store.lock": "<<<<<<< ours" });
  expect(await complaint(root, "lock update 16/Jamo.txt")).toContain("has a merge conflict");
  expect(lockOf(root)).toEqual({ ".ucd-store.lock": "<<<<<<< ours" });
  expect(await complaint(projectWith({ lockfile: false }).root, "lock update", 2)).toContain('"lockfile" is false');
});
