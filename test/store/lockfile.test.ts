import { expect, test } from "vitest";
import { HTTPFileSystemBackend, MemoryFileSystemBackend } from "vite-plugin-ucd/fs";
import * as store from "vite-plugin-ucd/store";
import { FolderBridge } from "../fs/support.ts";
import { readFiles, tempDir } from "../helpers/files.ts";
import { serveFiles } from "../helpers/server.ts";
import { LOCK, sha } from "./support.ts";

const DATE = new Date("2024-01-02T03:04:05Z");
const dates = { updatedAt: DATE, createdAt: DATE };
const LOCKFILE = {
  versions: { "16.0.0": { totalSize: 1, path: "16.0.0/snapshot.json", fileCount: 1, ...dates } },
  lockfileVersion: 1,
  filters: { exclude: ["*Test.txt"] },
  ...dates,
};
const RECORD = { size: 1, hash: sha("a"), fileHash: sha("b") };
const snapshotOf = (path, record = RECORD) => ({ unicodeVersion: "16.0.0", files: { [path]: record } });

test("a lockfile is written as two-space JSON with sorted keys, and read back", async () => {
  const fs = MemoryFileSystemBackend();
  await store.writeLockfile(fs, `deep/${LOCK}`, LOCKFILE);
  const iso = "2024-01-02T03:04:05.000Z";
  const entry = { createdAt: iso, fileCount: 1, path: "16.0.0/snapshot.json", totalSize: 1, updatedAt: iso };
  const sorted = {
    createdAt: iso,
    filters: LOCKFILE.filters,
    lockfileVersion: 1,
    updatedAt: iso,
    versions: { "16.0.0": entry },
  };
  expect(await fs.read(`deep/${LOCK}`)).toBe(`${JSON.stringify(sorted, null, 2)}\n`);
  expect(await store.readLockfile(fs, `deep/${LOCK}`)).toEqual(LOCKFILE);
  expect(await store.readLockfileOrUndefined(fs, `deep/${LOCK}`)).toEqual(LOCKFILE);
  expect(store.parseLockfileOrUndefined(`\uFEFF${JSON.stringify({ ...sorted, unknown: 1 })}`)).toEqual(LOCKFILE);
});

test.each(["emoji/a.txt", "/16.0.0/emoji/a.txt"])("the path %s is read and written as emoji/a.txt", async (path) => {
  const basePath = tempDir();
  const fs = FolderBridge({ basePath });
  const expected = snapshotOf("emoji/a.txt");
  expect(store.parseSnapshot(JSON.stringify(snapshotOf(path)))).toEqual(expected);
  await store.writeSnapshot(fs, "16.0.0", snapshotOf(path));
  expect(JSON.parse(readFiles(basePath)[store.getSnapshotPath("16.0.0")])).toEqual(expected);
  expect(await store.readSnapshot(fs, "16.0.0")).toEqual(expected);
  expect(await store.readSnapshotOrUndefined(fs, "16.0.0")).toEqual(expected);
});

test.each([
  [undefined, "can't be read"],
  [" \n", "is empty"],
  ["{", "is not valid JSON"],
  ["<<<<<<< ours\n", "has a merge conflict"],
  ["[]", "is invalid"],
  [JSON.stringify({ ...LOCKFILE, ...snapshotOf("a", { ...RECORD, hash: "md5:0" }), lockfileVersion: 2 }), "is invalid"],
  [JSON.stringify({ ...LOCKFILE, createdAt: "soon", ...snapshotOf("a", { ...RECORD, size: -1 }) }), "is invalid"],
])("the content %j is invalid", async (text, problem) => {
  const fs = MemoryFileSystemBackend({
    files: text === undefined ? {} : { [LOCK]: text, "16.0.0/snapshot.json": text },
  });
  await expect(store.readLockfile(fs, LOCK)).rejects.toThrow(`${LOCK} ${problem}`);
  await expect(store.readSnapshot(fs, "16.0.0")).rejects.toThrow(`16.0.0/snapshot.json ${problem}`);
  await expect(store.readSnapshot(fs, "16.0.0")).rejects.toThrow(store.LockfileInvalidError);
  expect([
    await store.readLockfileOrUndefined(fs, LOCK),
    await store.readSnapshotOrUndefined(fs, "16.0.0"),
    store.parseLockfileOrUndefined(text ?? ""),
    store.parseSnapshotOrUndefined(text ?? ""),
  ]).toEqual([undefined, undefined, undefined, undefined]);
});

test("what could not be read back is not written", async () => {
  const fs = MemoryFileSystemBackend();
  await expect(store.writeLockfile(fs, LOCK, { ...LOCKFILE, lockfileVersion: 2 })).rejects.toThrow("lockfileVersion");
  await expect(store.writeSnapshot(fs, "16.0.0", snapshotOf("../a"))).rejects.toThrow("no data file");
  await expect(store.writeSnapshot(fs, "17.0.0", snapshotOf("a"))).rejects.toThrow("is for Unicode 16.0.0");
  await expect(store.writeSnapshot(fs, "../x", snapshotOf("a"))).rejects.toThrow("no Unicode version");
  expect(await fs.list("/")).toEqual([]);
});

test("writing to a read-only backend does nothing", async () => {
  const server = await serveFiles({});
  const fs = HTTPFileSystemBackend({ baseUrl: server.url });
  expect([fs, MemoryFileSystemBackend()].map(store.canUseLockfile)).toEqual([false, true]);
  await store.writeLockfile(fs, LOCK, LOCKFILE);
  await store.writeSnapshot(fs, "16.0.0", snapshotOf("a"));
  expect(server.requests).toEqual([]);
});
