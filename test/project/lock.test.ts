import { execFile } from "node:child_process";
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { embeddedSource, ucdPlugin } from "vite-plugin-ucd";
import * as ucd from "vite-plugin-ucd/pipeline";
import { bundle, importing, tempProject } from "../helpers/build.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { LINE_BREAK } from "../helpers/samples.ts";
import { serveFiles } from "../helpers/server.ts";
import { publicFiles } from "../helpers/upstream.ts";

const EDITED = LINE_BREAK.replace("; AL", "; ID");
const BOTH_HASHES = /LineBreak\.txt.*sha256:[0-9a-f]{64}.*sha256:[0-9a-f]{64}.*vite-plugin-ucd lock update/s;
const build = (root, options, id = "16.0.0/lb") => bundle(importing({ table: id }), options, { root });
const locked = (root, version = "16.0.0") =>
  JSON.parse(readFileSync(join(root, ".ucd", version, "snapshot.json"), "utf8")).files;
const VENDOR = { sources: ["vendor"] };

describe('"update"', () => {
  test("records each newly read file, and leaves an unchanged lock alone", async () => {
    const { root } = await build(tempDir(), {}, "16.0.0/Dash");
    expect(Object.keys(locked(root))).toEqual(["PropList.txt", "PropertyAliases.txt"]);
    await build(root);
    expect(Object.keys(locked(root))).toEqual([
      "LineBreak.txt",
      "PropList.txt",
      "PropertyAliases.txt",
      "PropertyValueAliases.txt",
    ]);
    const stamps = () =>
      [".ucd-store.lock", "16.0.0/snapshot.json"].map((path) => statSync(join(root, ".ucd", path)).mtimeMs);
    const before = stamps();
    await build(root);
    expect(stamps()).toEqual(before);
  });

  test("accepts an edit to the user's own folder, and the removal of a file there, with one plugin throughout", async () => {
    const root = tempDir({ "vendor/LineBreak.txt": LINE_BREAK });
    const plugin = ucdPlugin({ sources: [embeddedSource(), "vendor"] });
    const again = async () => [
      (await bundle(importing({ table: "16/lb" }), {}, { root, plugin })).exports.table.get(0x41),
      locked(root)["LineBreak.txt"].size,
    ];
    expect(await again()).toEqual(["AL", Buffer.byteLength(LINE_BREAK)]);
    writeFiles(root, { "vendor/LineBreak.txt": `${EDITED}\n` });
    expect(await again()).toEqual(["ID", Buffer.byteLength(LINE_BREAK) + 1]);
    rmSync(join(root, "vendor/LineBreak.txt"));
    expect(await again()).toEqual(["AL", expect.toSatisfy((size) => size > 10_000)]);
  });

  test("prefers a vendored file, and refuses one that differs from the lock", async () => {
    const root = tempDir({ ".ucd/16.0.0/LineBreak.txt": EDITED });
    expect((await build(root)).exports.table.get(0x41)).toBe("ID");
    writeFiles(root, { ".ucd/16.0.0/LineBreak.txt": LINE_BREAK });
    await expect(build(root)).rejects.toThrow(BOTH_HASHES);
  });

  test("never locks a file that can't be parsed", async () => {
    const root = tempDir({ "vendor/LineBreak.txt": "0041;QQ\n" });
    await expect(build(root, VENDOR)).rejects.toThrow("QQ");
    expect(existsSync(join(root, ".ucd"))).toBe(false);
  });

  test.each([".ucd-store.lock", "16.0.0/snapshot.json"])("reports a corrupt %s, and keeps it", async (path) => {
    const { root } = await build(tempDir());
    writeFiles(root, { [`.ucd/${path}`]: "<<<<<<< ours" });
    await expect(build(root)).rejects.toThrow(path);
    expect(readFiles(join(root, ".ucd"))[path]).toBe("<<<<<<< ours");
  });

  test("eight builds at once leave one lock that holds them all", async () => {
    const files = {
      lb: "LineBreak.txt",
      sc: "Scripts.txt",
      blk: "Blocks.txt",
      age: "DerivedAge.txt",
      ea: "EastAsianWidth.txt",
      Dash: "PropList.txt",
      JSN: "Jamo.txt",
      cf: "CaseFolding.txt",
    };
    const root = tempProject({
      ...Object.fromEntries(Object.keys(files).map((name) => [`${name}.js`, importing({ table: `16.0.0/${name}` })])),
      "build.js": `import { build } from "rolldown";
        import { ucdPlugin } from "vite-plugin-ucd";
        await build({ input: process.argv[2] + ".js", plugins: [ucdPlugin()], write: false });`,
    });
    await Promise.all(
      Object.keys(files).map((name) => promisify(execFile)(process.execPath, ["build.js", name], { cwd: root })),
    );
    expect(Object.keys(locked(root))).toEqual(
      [...Object.values(files), "PropertyAliases.txt", "PropertyValueAliases.txt"].toSorted(),
    );
    expect(JSON.parse(readFiles(join(root, ".ucd"))[".ucd-store.lock"]).versions["16.0.0"].fileCount).toBe(10);
  });
});

describe('"frozen"', () => {
  const FROZEN = { ...VENDOR, lockfile: "frozen" };

  test("fails on a file that is new or changed, and writes nothing", async () => {
    const root = tempDir({ "vendor/LineBreak.txt": LINE_BREAK });
    await expect(build(root, FROZEN)).rejects.toThrow(
      /vendor\/LineBreak\.txt is not locked.*lock update 16\.0\.0\/LineBreak\.txt/s,
    );
    expect(existsSync(join(root, ".ucd"))).toBe(false);
    await build(root, VENDOR);
    const before = readFiles(join(root, ".ucd"));
    writeFiles(root, { "vendor/LineBreak.txt": EDITED });
    await expect(build(root, FROZEN)).rejects.toThrow(BOTH_HASHES);
    expect(readFiles(join(root, ".ucd"))).toEqual(before);
  });

  test("passes, with the same output, in a checkout that changed line ends", async () => {
    const root = tempDir({ "vendor/LineBreak.txt": LINE_BREAK });
    const { files } = await build(root, VENDOR);
    writeFiles(root, { "vendor/LineBreak.txt": LINE_BREAK.replaceAll("\n", "\r\n") });
    expect((await build(root, FROZEN)).files).toEqual(files);
  });
});

test("false neither reads nor writes a lock", async () => {
  const root = tempDir({ ".ucd/.ucd-store.lock": "junk" });
  await build(root, { lockfile: false });
  expect(readFiles(join(root, ".ucd"))).toEqual({ ".ucd-store.lock": "junk" });
});

describe("downloads", () => {
  const NEXT = LINE_BREAK.replace("16.0.0", "17.0.0");
  const ID = "17.0.0/lb";

  test("take only the files that are needed, once, and then work offline", async () => {
    const server = await serveFiles(publicFiles("17.0.0", { "LineBreak.txt": NEXT, "Scripts.txt": "0041;Latin\n" }));
    const online = { sources: [server.url], offline: false };
    const { root, files } = await build(tempDir(), online, ID);
    expect(server.paths().toSorted()).toEqual(
      ["LineBreak", "PropertyAliases", "PropertyValueAliases"].map((name) => `/17.0.0/ucd/${name}.txt`),
    );
    await server.close();
    expect((await build(root, online, ID)).files).toEqual(files);
    expect((await build(root, { sources: [server.url] }, ID)).files).toEqual(files);
    await expect(build(root, { sources: [server.url] }, "17.0.0/sc")).rejects.toThrow(
      /Scripts\.txt.*offline|offline.*Scripts\.txt/s,
    );
  });

  test("that differ from the lock fail, and aren't kept", async () => {
    const served = { "17.0.0/ucd/LineBreak.txt": NEXT };
    const options = { sources: [(await serveFiles(served)).url], offline: false };
    const { root, files } = await build(tempDir(), options, ID);
    rmSync(join(root, "node_modules"), { recursive: true });
    served["17.0.0/ucd/LineBreak.txt"] = NEXT.replace("; AL", "; ID");
    await expect(build(root, options, ID)).rejects.toThrow(BOTH_HASHES);
    served["17.0.0/ucd/LineBreak.txt"] = NEXT;
    expect((await build(root, options, ID)).files).toEqual(files);
  });

  test("that are damaged stay out of the cache and the lock", async () => {
    const served = { "17.0.0/ucd/LineBreak.txt": `${NEXT}00` };
    const options = { sources: [(await serveFiles(served)).url], offline: false };
    const root = tempDir();
    await expect(build(root, options, ID)).rejects.toThrow(
      /http:\/\/127\.0\.0\.1:\d+\/17\.0\.0\/ucd\/LineBreak\.txt:11: /,
    );
    served["17.0.0/ucd/LineBreak.txt"] = NEXT;
    expect((await build(root, options, ID)).exports.table.get(0x41)).toBe("AL");
  });

  test("serve a user's route: a well-known file directly, any other through UCD.zip", async () => {
    const server = await serveFiles(publicFiles("17.0.0", { "LineBreak.txt": NEXT, "Novel.txt": "0041;new\n" }));
    const routes = ["LineBreak", "Novel"].map((id) =>
      ucd.definePipelineRoute({
        id,
        provides: [`My_${id}`],
        filter: ucd.byName(`${id}.txt`),
        parser: ucd.standardParser,
        resolver: ucd.createPropertyJsonResolver({ property: `My_${id}` }),
      }),
    );
    const options = { sources: [server.url], offline: false, routes };
    expect((await build(tempDir(), options, "17.0.0/My_LineBreak")).exports.table.get(0x41)).toBe("AL");
    expect(server.paths()).toEqual(["/17.0.0/ucd/LineBreak.txt"]);
    expect((await build(tempDir(), options, "17.0.0/My_Novel")).exports.table.get(0x41)).toBe("new");
  });

  test("aren't needed for a vendored version, even one without its alias files", async () => {
    const root = tempDir({ ".ucd/17.0.0/LineBreak.txt": NEXT });
    expect((await build(root, {}, ID)).exports.table.get(0x41)).toBe("AL");
    await expect(build(root, {}, "17.0.0/sc")).rejects.toThrow(/unicode\.org\/Public\/17\.0\.0\/ucd\/Scripts\.txt/);
  });
});
