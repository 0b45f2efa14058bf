import { describe, expect, test } from "vitest";
import { directorySource } from "vite-plugin-ucd";
import { createHTTPUCDStore, createNodeUCDStore } from "vite-plugin-ucd/store";
import { serveFolder } from "../fs/support.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { reply, serveFiles } from "../helpers/server.ts";
import { LOCK, names, ok } from "./support.ts";

const [OLD, NEW] = ["15.1.0", "16.0.0"];
const FILES = { "A.txt": "a\n", "emoji/B.txt": "b\n" };
const LISTED = [`/${NEW}/A.txt`, `/${NEW}/emoji/B.txt`];
const upstream = () => directorySource(tempDir(FILES));
const below = (folder) => Object.fromEntries(Object.entries(FILES).map(([path, text]) => [folder + path, text]));
const overHttp = ({ url }, options) =>
  createHTTPUCDStore({ backendBaseUrl: url, source: upstream(), retries: 0, ...options });

async function mirrored() {
  const basePath = tempDir();
  await ok((await createNodeUCDStore({ basePath, source: upstream(), versions: [OLD, NEW] })).mirror());
  return basePath;
}

describe("files in a version's ucd folder", () => {
  test.each([
    ["on disk", (basePath, versions) => createNodeUCDStore({ basePath, versions })],
    ["over HTTP", async (basePath, versions) => overHttp(await serveFolder(basePath), { versions })],
  ])("are listed, read and compared %s", async (_, open) => {
    const store = await open(tempDir({ ...below(`${OLD}/`), ...below(`${NEW}/ucd/`) }), [OLD, NEW]);
    expect(await ok(store.files.list(NEW))).toEqual(LISTED);
    for (const path of [LISTED[0], "ucd/A.txt", "A.txt"]) expect(await ok(store.files.get(NEW, path))).toBe("a\n");
    expect(await ok(store.compare({ from: OLD, to: NEW }))).toMatchObject({ added: [], removed: [], unchanged: 2 });
  });

  test("are locked, checked and mended where they lie", async () => {
    const basePath = tempDir(below(`${NEW}/ucd/`));
    const store = await createNodeUCDStore({ basePath, source: upstream(), versions: [NEW] });
    await ok(store.mirror());
    writeFiles(basePath, { [`${NEW}/ucd/A.txt`]: "damaged" });
    const { files } = (await ok(store.verify())).versions.get(NEW);
    expect([names(files.changed), names(files.verified)]).toEqual([["A.txt"], ["emoji/B.txt"]]);
    await ok(store.sync({ cleanOrphaned: true }));
    const lock = { [LOCK]: expect.any(String), [`${NEW}/snapshot.json`]: expect.any(String) };
    expect(readFiles(basePath)).toEqual({ ...below(`${NEW}/ucd/`), ...lock });
  });
});

describe("a read-only store", () => {
  test("takes any of its versions, and no other", async () => {
    const server = await serveFolder(await mirrored());
    expect((await overHttp(server, { versions: [NEW] })).versions).toEqual([NEW]);
    expect((await overHttp(server, { versions: [NEW], versionStrategy: "merge" })).versions).toEqual([OLD, NEW]);
    await expect(overHttp(server, { versions: ["61"] })).rejects.toThrow("but 61.0.0 were asked for");
  });

  test.each([403, 404, 500])("whose lockfile gives %i goes by its folders and snapshots", async (status) => {
    const basePath = await mirrored();
    const server = await serveFolder(basePath, { [`/${LOCK}`]: reply(status) });
    expect((await overHttp(server, { requireExistingStore: true })).versions).toEqual([OLD, NEW]);
    const store = await overHttp(server, { versions: [NEW], requireExistingStore: true, verify: true });
    expect(await ok(store.files.list(NEW))).toEqual(LISTED);
    writeFiles(basePath, { [`${NEW}/A.txt`]: "damaged" });
    expect((await ok(store.verify())).valid).toBe(false);
  });

  test("of which nothing tells the versions says why", async () => {
    await expect(overHttp(await serveFiles({ [LOCK]: reply(500) }))).rejects.toThrow(/500.*option "versions"/);
    await expect(overHttp(await serveFiles({}), { requireExistingStore: true })).rejects.toThrow("doesn't exist");
  });

  test("on a server that lists no folders is listed by its snapshot", async () => {
    const files = readFiles(await mirrored());
    const store = await overHttp(await serveFiles(files));
    expect(await ok(store.files.list(NEW))).toEqual(LISTED);
    delete files[`${NEW}/A.txt`];
    expect(names((await ok(store.analyze())).versions.get(NEW).files.missing)).toEqual(["A.txt"]);
  });
});
