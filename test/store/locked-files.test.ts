import { createHash } from "node:crypto";
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { matchesRecord, recordOf } from "../../src/store/hash.ts";
import { readLockedFiles, readLockedVersions, recordFiles, renderLock } from "../../src/store/locked-files.ts";
import { compareVersions, normalizeVersion } from "../../src/support/version.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";

const record = (text) => recordOf(Buffer.from(text));
const sha = (text) => `sha256:${createHash("sha256").update(text).digest("hex")}`;
const [a, b] = [record("a\n"), record("bb\n")];
const LOCK = ".ucd-store.lock";

test("versions", () => {
  expect(["16", "16.0", "15.1.0"].map(normalizeVersion)).toEqual(["16.0.0", "16.0.0", "15.1.0"]);
  for (const bad of ["", "latest", "16.", "1.2.3.4", "../16", "16\n", "016", "-1"]) {
    expect(normalizeVersion(bad)).toBeUndefined();
  }
  expect(["16.0.0", "8.0.0", "15.1.0"].toSorted(compareVersions)).toEqual(["8.0.0", "15.1.0", "16.0.0"]);
});

describe("hashes", () => {
  test.each([
    ["# A-1.2.3.txt\n# DATE: today\n#\n# © me\n\n\n#\nrow\n", "#\nrow\n"],
    ["\n#\n# Unicode, Inc.\r\n\r\nrow\r\n", "row\r\n"],
    ["# Unicode®\n#\n\n# prose\n# Date: late\n", "#\n\n# prose\n# Date: late\n"],
    ["\n# prose\nrow", "\n# prose\nrow"],
    ["# see A-1.2.3.txt too\nrow", "# see A-1.2.3.txt too\nrow"],
    ["date: no comment\n", "date: no comment\n"],
    ["# Date: only", ""],
  ])("the header of %j", (text, body) => {
    expect(record(text)).toEqual({ hash: sha(body), fileHash: sha(text), size: Buffer.byteLength(text) });
  });

  test("only line ends may differ", () => {
    expect(matchesRecord(Buffer.from("é\r\nb\r\n"), record("é\nb\n"))).toBe(true);
    expect(matchesRecord(Buffer.from("é\nb\n"), record("é\r\nb\r\n"))).toBe(true);
    expect(matchesRecord(Buffer.from("# Date: 2\nb\n"), record("# Date: 1\nb\n"))).toBe(false);
  });
});

describe("a project's lock", () => {
  test("nothing to record writes nothing", async () => {
    const root = tempDir();
    await recordFiles(join(root, ".ucd"), { "16.0.0": {} });
    expect(readdirSync(root)).toEqual([]);
    expect(await readLockedFiles(join(root, ".ucd"), "16.0.0")).toEqual({});
  });

  test("records merge, and the rest is kept", async () => {
    const texts = renderLock({ "16.0.0": { "b.txt": b }, "8.0.0": { "a.txt": a } }, new Date(0));
    const before = { ...JSON.parse(texts[LOCK]), filters: { include: ["*.txt"] } };
    const root = tempDir({ ...texts, [LOCK]: JSON.stringify(before) });
    await recordFiles(root, { "16.0.0": { "emoji/a.txt": a, "A.txt": a } });

    const files = readFiles(root);
    const after = JSON.parse(files[LOCK]);
    expect(after).toMatchObject({ createdAt: before.createdAt, filters: before.filters });
    expect(after.versions["8.0.0"]).toEqual(before.versions["8.0.0"]);
    expect(after.versions["16.0.0"]).toMatchObject({ fileCount: 3, totalSize: 7, createdAt: before.createdAt });
    expect(after.updatedAt).not.toBe(before.updatedAt);
    expect(Object.keys(JSON.parse(files["16.0.0/snapshot.json"]).files)).toEqual(["A.txt", "b.txt", "emoji/a.txt"]);
    expect(await readLockedVersions(root)).toEqual(["8.0.0", "16.0.0"]);
    expect(readdirSync(root).toSorted()).toEqual([LOCK, "16.0.0", "8.0.0"]);
  });

  test("a restored record fills a gap, and replaces none", async () => {
    const root = tempDir(renderLock({ "16.0.0": { "a.txt": a } }, new Date(0)));
    await recordFiles(root, {}, { "16.0.0": { "a.txt": b, "b.txt": b } });
    expect(await readLockedFiles(root, "16.0.0")).toEqual({ "a.txt": a, "b.txt": b });
  });

  test("either spelling of paths is read, and what is unchanged is not rewritten", async () => {
    const root = tempDir(renderLock({ "16.0.0": { "/16.0.0/emoji/a.txt": a, "b.txt": b } }, new Date(0)));
    const stamps = () => [".", LOCK, "16.0.0/snapshot.json"].map((path) => statSync(join(root, path)).mtimeMs);
    const before = stamps();
    expect(await readLockedFiles(root, "16.0.0")).toEqual({ "emoji/a.txt": a, "b.txt": b });
    await recordFiles(root, { "16.0.0": { "emoji/a.txt": a } });
    expect(stamps()).toEqual(before);
  });

  const snapshot = (files, unicodeVersion = "16.0.0") => JSON.stringify({ unicodeVersion, files });
  test.each([
    [LOCK, "", "is empty"],
    [LOCK, "{", "is not valid JSON"],
    [LOCK, "{\n<<<<<<< HEAD\n", "has a merge conflict"],
    [LOCK, '{"lockfileVersion":2}', "is invalid: lockfileVersion must be 1"],
    ["16.0.0/snapshot.json", snapshot({ "a.txt": { ...a, hash: "md5:0" } }), "is invalid: files > a.txt > hash must"],
    ["16.0.0/snapshot.json", snapshot({ "../a.txt": a }), 'lists "../a.txt"'],
    ["16.0.0/snapshot.json", snapshot({ "a.txt": a, "/16.0.0/a.txt": b }), "lists a.txt twice"],
    ["16.0.0/snapshot.json", snapshot({}, "15.0.0"), "is for Unicode 15.0.0, not 16.0.0"],
  ])("%s holding %j is reported and kept", async (path, text, problem) => {
    const root = tempDir(renderLock({ "16.0.0": { "a.txt": a } }, new Date(0)));
    writeFiles(root, { [path]: text });
    const before = readFiles(root);
    const error = { name: "LockfileInvalidError", message: expect.stringContaining(`${join(root, path)} ${problem}`) };
    await expect(readLockedFiles(root, "16.0.0")).rejects.toMatchObject(error);
    await expect(recordFiles(root, { "16.0.0": { "b.txt": b } })).rejects.toMatchObject(error);
    expect(readFiles(root)).toEqual(before);
  });

  test("a listed version needs its snapshot, and an unlisted snapshot locks nothing", async () => {
    const texts = renderLock({ "16.0.0": { "a.txt": a } }, new Date(0));
    await expect(readLockedFiles(tempDir({ [LOCK]: texts[LOCK] }), "16.0.0")).rejects.toThrow(
      "snapshot.json is missing",
    );
    const root = tempDir(texts);
    rmSync(join(root, LOCK));
    expect(await readLockedFiles(root, "16.0.0")).toEqual({});
    await recordFiles(root, { "16.0.0": { "b.txt": b } });
    expect(await readLockedFiles(root, "16.0.0")).toEqual({ "b.txt": b });
  });

  test("a version or path that leads elsewhere is refused", async () => {
    const root = tempDir();
    await expect(recordFiles(join(root, "s"), { "../x": { "a.txt": a } })).rejects.toThrow("is no Unicode version");
    await expect(recordFiles(join(root, "s"), { "16.0.0": { "../a.txt": a } })).rejects.toThrow("no data file");
    expect(readdirSync(root)).toEqual([]);
  });

  test("writers in one process lose nothing", async () => {
    const root = tempDir();
    const names = Array.from({ length: 20 }, (_, index) => `${index}.txt`);
    await Promise.all(names.map((name) => recordFiles(root, { "16.0.0": { [name]: a } })));
    expect(Object.keys(await readLockedFiles(root, "16.0.0")).toSorted()).toEqual(names.toSorted());
  });
});
