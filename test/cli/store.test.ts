import { existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { filesOf, sha } from "../store/support.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { LINE_BREAK } from "../helpers/samples.ts";
import { reply, serveFiles } from "../helpers/server.ts";
import { publicFiles, zipOf } from "../helpers/upstream.ts";
import { cli, complaint, output, projectWith, result } from "./support.ts";

const V = "17.0.0";
const NEXT = LINE_BREAK.replace("16.0.0", V);
const FILES = { "LineBreak.txt": NEXT, ...filesOf(V, { "Jamo.txt": "1100; G\n", "extracted/Novel.txt": "new\n" }) };
const UNIHAN = {
  "Unihan_Readings.txt": "U+4E00\tkMandarin\tyī\n",
  "Unihan_Variants.txt": "U+4E00\tkZVariant\tU+4E01\n",
};
const stored = (root) => Object.keys(readFiles(join(root, ".ucd", V)));

/** A project that downloads from a mirror, and prefers what is vendored. */
async function setUp(more = {}) {
  const served = {
    ...publicFiles(
      "16.0.0",
      filesOf("16.0.0", { "Jamo.txt": "1100; G\n", "LineBreak.txt": "0041;AL\n", "Old.txt": "x\n" }),
    ),
    ...publicFiles(V, FILES),
    [`${V}/ucd/Unihan.zip`]: zipOf(UNIHAN),
  };
  const server = await serveFiles(served);
  return { served, server, ...projectWith({ sources: [server.url, ".ucd"], ...more }) };
}

describe("store mirror", () => {
  test("vendors a version, and Unihan if asked, for builds that have no network", async () => {
    const { root, build, server } = await setUp();
    expect(await output(root, "store mirror --unihan 17")).toBe("Unicode 17.0.0: 5 downloaded, 0 skipped, 0 failed\n");
    expect((await result(root, "store mirror")).versions[V].counts).toEqual({
      total: 5,
      success: 0,
      skipped: 5,
      failed: 0,
    });
    await server.close();
    const firewalled = { sources: undefined, offline: true, lockfile: "frozen", cacheDir: false };
    expect((await build("17/lb", firewalled)).get(0x41)).toBe("AL");
    expect((await build("17/kMandarin", firewalled)).get(0x4e00)).toBe("yī");
  });

  test("--locked takes what builds read, without a listing, and offline from the cache", async () => {
    const { root, build, server } = await setUp();
    await build("17/lb");
    await build("17/kMandarin");
    const lock = readFiles(join(root, ".ucd"));
    server.requests.length = 0;
    await output(root, "store mirror --locked --offline --force");
    expect(server.requests).toEqual([]);
    expect(stored(root)).toEqual(["LineBreak.txt", ...Object.keys(UNIHAN), "snapshot.json"]);
    await output(root, "store mirror --locked --force");
    expect(server.paths().toSorted()).toEqual([`/${V}/ucd/LineBreak.txt`, `/${V}/ucd/Unihan.zip`]);
    expect(readFiles(join(root, ".ucd"))).toMatchObject(lock);
  });

  test("never lets a stale cached copy into the lock", async () => {
    const { root, build, served } = await setUp();
    await build("17/lb");
    // Another checkout accepts a corrected file, and its lock arrives here.
    served[`${V}/ucd/LineBreak.txt`] = `${NEXT}0030;NU\n`;
    rmSync(join(root, ".ucd"), { recursive: true });
    await build("17/lb", { cacheDir: false });
    const lock = readFiles(join(root, ".ucd"));
    expect(await complaint(root, "store mirror --locked --offline")).toContain("differs from the lock. Pass --online");
    expect((await cli(root, "lock update --offline")).stderr).toContain("the lock of 1 download in .ucd stays");
    await output(root, "store mirror --locked");
    expect(readFiles(join(root, ".ucd"))).toEqual({ ...lock, [`${V}/LineBreak.txt`]: `${NEXT}0030;NU\n` });
  });

  test("moves the lock from the embedded data to the official files, and says so", async () => {
    const { url } = await serveFiles(publicFiles("16.0.0", { "LineBreak.txt": LINE_BREAK }));
    const { root, build } = projectWith({ offline: true });
    await output(root, "lock update 16/LineBreak.txt");
    expect(await complaint(root, "store mirror")).toMatch(
      /www\.unicode\.org\/Public\/16\.0\.0\/ucd\/UCD\.zip.*--online/,
    );
    expect(await output(root, `store mirror --online --from ${url}`)).toMatch(
      new RegExp(`Changed the lock of 16.0.0/LineBreak.txt\n  was sha256:\\w{64}\n  now ${sha(LINE_BREAK)}\n`),
    );
    expect((await build("16/lb")).get(0x30)).toBe("XX");
  });

  test("asks a mirror without UCD.zip for the well-known files, and fails on a file that it can't get", async () => {
    const { root, served, server } = await setUp();
    delete served[`${V}/ucd/UCD.zip`];
    expect(await cli(root, "store mirror 17")).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("no UCD.zip"),
    });
    expect(stored(root)).toEqual(["Jamo.txt", "LineBreak.txt", "snapshot.json"]);
    served[`${V}/ucd/Jamo.txt`] = reply(403);
    expect(await complaint(root, "store mirror --locked --force")).toMatch(
      `${server.url}/${V}/ucd/Jamo.txt: the server answered 403`,
    );
    expect(await complaint(root, "store mirror 99")).toContain("99.0.0/ucd/UCD.zip: the server answered 404");
    expect(await complaint(root, "store mirror 16 --include Typo.txt")).toContain(
      "No file of Unicode 16.0.0 was selected",
    );
  });

  test("warns if builds won't read the store", async () => {
    const { root } = projectWith({ sources: ["up"], versions: ["17"] }, { "up/LineBreak.txt": NEXT });
    expect(await cli(root, "store mirror")).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('"sources" has ".ucd"'),
    });
    expect(stored(root)).toEqual(["LineBreak.txt", "snapshot.json"]);
  });

  test("shows progress on a terminal, and clears it", async () => {
    const { root, build, served } = await setUp();
    for (const id of ["17/lb", "17/JSN"]) await build(id);
    let show;
    const shown = new Promise((resolve) => (show = resolve));
    served[`${V}/ucd/Jamo.txt`] = (...exchange) => shown.then(() => reply(200, FILES["Jamo.txt"])(...exchange));
    writeFiles(root, { "terminal.cjs": "process.stderr.isTTY = true;" });
    const { code, stderr } = await cli(root, "store mirror --locked", {
      env: { NODE_OPTIONS: "--require ./terminal.cjs", CI: "", TERM: "xterm" },
      onStderr: (text) => text.includes("Mirroring file 1 of 2") && show(),
    });
    expect([code, stderr.endsWith("\r\x1B[2K")]).toEqual([0, true]);
  });
});

test("verify, analyze and sync know locked, vendored, changed and orphaned files apart", async () => {
  const { root, build } = await setUp();
  for (const id of ["17/lb", "17/JSN"]) await build(id);
  const others = {
    "pipelines.json": '{ "pinsVersion": 1, "commits": {} }',
    [`inputs/mine/${V}/snapshot.json`]: "kept",
    "README.md": "kept",
  };
  writeFiles(join(root, ".ucd"), others);
  expect(await output(root, "store verify")).toBe("Unicode 17.0.0: 0 verified, 0 changed, 2 not vendored\n");
  expect(await complaint(root, "store verify --require-vendored")).toContain("Jamo.txt is locked, but not vendored");
  await output(root, "store sync");
  const whole = readFiles(join(root, ".ucd"));
  expect(stored(root)).toEqual(["Jamo.txt", "LineBreak.txt", "snapshot.json"]);

  rmSync(join(root, ".ucd", V, "Jamo.txt"));
  expect(await complaint(root, "store verify")).toContain(".ucd/17.0.0/Jamo.txt is locked, but not vendored");
  expect((await result(root, "store verify --allow-missing")).valid).toBe(true);
  writeFiles(root, { [`.ucd/${V}/LineBreak.txt`]: "edited", [`.ucd/${V}/Stray.txt`]: "" });
  expect(await complaint(root, "store verify --allow-missing")).toMatch(
    new RegExp(
      `LineBreak.txt differs.*${sha(NEXT)}.*${sha("edited")}.*store sync.*lock update 17.0.0/LineBreak.txt`,
      "s",
    ),
  );
  expect(await output(root, "store analyze")).toBe(
    "Unicode 17.0.0: 1 present, 1 missing, 1 orphaned\n  changed  LineBreak.txt\n  missing  Jamo.txt\n  orphaned Stray.txt\n",
  );
  expect((await result(root, "store analyze --upstream")).versions[V].files.missing).toHaveLength(2);

  expect(await output(root, "store sync --offline --clean-orphaned 17")).toContain("Deleted .ucd/17.0.0/Stray.txt");
  expect(readFiles(join(root, ".ucd"))).toEqual({ ...whole, ...others });
  await output(root, "store sync --all");
  expect(stored(root)).toContain("extracted/Novel.txt");
});

test("sync adds a version, and removes one that upstream has lost only when asked", async () => {
  const { root, served } = await setUp({ versions: ["16", "17"] });
  expect((await result(root, "store sync")).added).toEqual(["16.0.0", V]);
  for (const path of Object.keys(served)) if (path.startsWith("16")) delete served[path];
  expect(await complaint(root, "store verify")).toContain("Unicode 16.0.0 is locked, but upstream doesn't have it");
  expect(await complaint(root, "store sync")).toContain("--remove-unavailable");
  expect(await output(root, "store sync --remove-unavailable")).toContain("Removed Unicode 16.0.0 from the lock");
  await output(root, "store verify");
});

test("store compare reads the lock, or upstream", async () => {
  const { root, server } = await setUp();
  const expected = `added    extracted/Novel.txt
removed  Old.txt
modified LineBreak.txt
From 16.0.0 to 17.0.0: 1 file added, 1 removed, 1 modified, 1 unchanged
`;
  expect(await complaint(root, "store compare 16 17")).toContain("Mirror it, or pass --upstream");
  expect(await output(root, "store compare --upstream 16.0 17")).toBe(expected);
  expect(existsSync(join(root, ".ucd"))).toBe(false);
  await output(root, "store mirror 16 17");
  await server.close();
  expect(await output(root, "store compare 16 17")).toBe(expected);
  expect(await result(root, "store compare 16 17 --exclude Old.txt --exclude extracted")).toMatchObject({
    added: [],
    removed: [],
  });
});

test("cache clear deletes downloads and results, and nothing else, even where the cache is the project's root", async () => {
  const { root, build, server } = await setUp({ cacheDir: "." });
  await build("17/lb");
  const ours = (path) => /^(?:downloads|results)\//.test(path);
  const [folder] = /^downloads\/\w+/.exec(Object.keys(readFiles(root)).find(ours));
  const theirs = [
    "downloads/mine.txt",
    "downloads/mine/a.txt",
    "results/mine.entry",
    `${folder}/${V}/mine.txt`,
    `${folder}/${V}/mine.txt.note`,
  ];
  writeFiles(root, Object.fromEntries(theirs.map((path) => [path, "kept"])));
  const outside = { "a.txt": "kept", "a.txt.note": "0".repeat(64) };
  const linked = tempDir(outside);
  symlinkSync(linked, join(root, folder, "linked"));
  symlinkSync(linked, join(root, "downloads", "0".repeat(16)));
  const kept = Object.entries(readFiles(root)).filter(([path]) => !ours(path) || theirs.includes(path));

  expect(await output(root, "cache clear")).toMatch(/^Deleted 1 download and \d+ results from \.\n$/);
  expect(readFiles(root)).toEqual(Object.fromEntries(kept));
  expect(readFiles(linked)).toEqual(outside);
  server.requests.length = 0;
  await build("17/lb");
  expect(server.paths()).toContain(`/${V}/ucd/LineBreak.txt`);
});
