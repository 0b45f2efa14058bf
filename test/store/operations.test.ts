import { statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { directorySource, unicodeOrgSource } from "vite-plugin-ucd";
import { MemoryFileSystemBackend, NodeFileSystemBackend } from "vite-plugin-ucd/fs";
import * as ucd from "vite-plugin-ucd/store";
import { FolderBridge, serveFolder } from "../fs/support.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { json, reply, serveFiles } from "../helpers/server.ts";
import { apiFiles, publicFiles, zipOf } from "../helpers/upstream.ts";
import { filesOf, LOCK, names, ok, sha } from "./support.ts";

const [OLD, NEW] = ["16.0.0", "17.0.0"];
const UPSTREAM = {
  [OLD]: {
    ...filesOf(OLD, { "Blocks.txt": "same\n", "Gone.txt": "x\n", "emoji/emoji-data.txt": "old\n" }),
    "Chart.pdf": "%PDF",
  },
  [NEW]: filesOf(NEW, { "Blocks.txt": "same\n", "Novel.txt": "y\n", "emoji/emoji-data.txt": "new\n" }),
};
const PATHS = ["Blocks.txt", "Gone.txt", "emoji/emoji-data.txt"];

/** A store on disk, with the API as upstream. */
async function setUp(options = {}, { mirrored = true } = {}) {
  const served = apiFiles(UPSTREAM);
  const server = await serveFiles(served);
  const basePath = tempDir();
  const open = (more) => ucd.createNodeUCDStore({ basePath, baseUrl: server.url, retries: 0, ...more });
  const store = await open({ versions: [OLD], ...options });
  if (mirrored) await ok(store.mirror());
  server.requests.length = 0;
  return { store, served, server, basePath, open };
}

const reportOf = async (operation, version = OLD) => (await ok(operation)).versions.get(version);

describe("opening", () => {
  test("asks nobody, and takes versions and filters from the lockfile", async () => {
    const { open, server } = await setUp({ globalFilters: { exclude: ["emoji"] } });
    const store = await open({ requireExistingStore: true });
    expect(store.versions).toEqual([OLD]);
    expect((await store.files.get(OLD, "emoji/emoji-data.txt")).error).toBeInstanceOf(ucd.UCDStoreFilterError);
    expect(server.requests).toEqual([]);
  });

  test("where versions differ: strict throws, merge unites, overwrite keeps the asked", async () => {
    const { open, basePath } = await setUp();
    const locked = () => Object.keys(JSON.parse(readFiles(basePath)[LOCK]).versions);
    await expect(open({ versions: [NEW] })).rejects.toThrow(/16\.0\.0, but 17\.0\.0.*versionStrategy/);
    expect((await open({ versions: ["17"], versionStrategy: "merge" })).versions).toEqual([OLD, NEW]);
    expect(locked()).toEqual([OLD, NEW]);
    expect((await open({ versions: [NEW], versionStrategy: "overwrite" })).versions).toEqual([NEW]);
    expect(locked()).toEqual([NEW]);
    expect(readFiles(basePath)).toHaveProperty([`${OLD}/Blocks.txt`]);
  });

  test("a version of which nothing is locked is no conflict, and leaves the lockfile", async () => {
    const { open } = await setUp({ versions: ["61.0.0"] }, { mirrored: false });
    await ok((await open({ versions: [OLD] })).mirror());
    expect((await open({ versions: ["71.0.0"], versionStrategy: "merge" })).versions).toEqual([OLD, "71.0.0"]);
    for (const versions of [["71.0.0"], [OLD, NEW]])
      await expect(open({ versions })).rejects.toThrow("versionStrategy");
    await open({ versions: [OLD] });
    expect((await open()).versions).toEqual([OLD]);
  });

  test("refuses wrong options, a missing store if one is required, a corrupt one, and with verify a changed one", async () => {
    const { open, basePath, store } = await setUp();
    await expect(open({ version: [OLD] })).rejects.toThrow('there is no option "version"');
    await expect(open({ source: [] })).rejects.toThrow("source: expected a source");
    expect((await store.mirror({ concurrency: 0 })).error.message).toContain("concurrency: expected 1 or more");
    await expect(open({ basePath: tempDir(), requireExistingStore: true })).rejects.toThrow(`${LOCK}, and require`);
    await open({ verify: true });
    writeFiles(basePath, { [`${OLD}/Blocks.txt`]: "edited" });
    await expect(open({ verify: true })).rejects.toThrow("/16.0.0/Blocks.txt differs");
    writeFiles(basePath, { [LOCK]: "{" });
    await expect(open({ versions: [OLD] })).rejects.toThrow(ucd.LockfileInvalidError);
    expect((await store.mirror()).error).toBeInstanceOf(ucd.LockfileInvalidError);
    expect(readFiles(basePath)[LOCK]).toBe("{");
  });

  test("a bridge of another package is taken at its word about what it can do", async () => {
    const { basePath } = await setUp();
    const { read, exists, listdir } = FolderBridge({ basePath });
    const refuse = () => expect.unreachable();
    const optionalCapabilities = { write: false, mkdir: false, rm: false };
    const fs = { read, exists, listdir, write: refuse, mkdir: refuse, rm: refuse, optionalCapabilities };
    const store = await ucd.createUCDStore({ fs, source: directorySource(tempDir()) });
    expect((await reportOf(store.analyze())).isComplete).toBe(true);
    expect((await store.mirror()).error.message).toContain("is read-only");
  });

  test("a store over HTTP can be read and checked, but not written", async () => {
    const { basePath, server } = await setUp();
    const store = await ucd.createHTTPUCDStore({
      bridgeBaseUrl: (await serveFolder(basePath)).url,
      baseUrl: server.url,
    });
    expect(await ok(store.files.list(OLD))).toEqual(PATHS.map((path) => `/${OLD}/${path}`));
    expect(await ok(store.files.get(OLD, "Blocks.txt"))).toBe(UPSTREAM[OLD]["Blocks.txt"]);
    expect(await ok(store.verify())).toMatchObject({ valid: true, upstreamChecked: true });
    for (const op of ["mirror", "sync"]) expect((await store[op]()).error.message).toContain("is read-only");
  });
});

describe("files", () => {
  test("are read locally, through filters", async () => {
    const { store, server } = await setUp();
    const list = await ok(store.files.list("16"));
    expect(list).toEqual(PATHS.map((path) => `/${OLD}/${path}`));
    expect(await ok(store.files.get(OLD, list[2]))).toBe(UPSTREAM[OLD][PATHS[2]]);
    expect(await ok(store.files.tree(OLD, { filters: { exclude: ["Gone.txt"] } }))).toEqual([
      { type: "file", name: "Blocks.txt", path: list[0] },
      {
        type: "directory",
        name: "emoji",
        path: `/${OLD}/emoji/`,
        children: [{ type: "file", name: "emoji-data.txt", path: list[2] }],
      },
    ]);
    expect((await store.files.get(OLD, "Blocks.txt", { filters: { include: ["emoji/**"] } })).error).toMatchObject({
      name: "UCDStoreFilterError",
      filePath: "Blocks.txt",
    });
    expect((await store.files.list(NEW)).error).toBeInstanceOf(ucd.UCDStoreVersionNotFoundError);
    for (const path of ["None.txt", `../${LOCK}`, "snapshot.json"]) {
      expect((await store.files.get(OLD, path)).error).toBeInstanceOf(ucd.UCDStoreGenericError);
    }
    expect(server.requests).toEqual([]);
  });

  test("come from upstream only with allowApi, and aren't kept", async () => {
    const { store, basePath } = await setUp({}, { mirrored: false });
    const allowApi = { allowApi: true };
    expect(await ok(store.files.list(OLD))).toEqual([]);
    expect(await ok(store.files.list(OLD, allowApi))).toHaveLength(3);
    expect(await ok(store.files.get(OLD, "Blocks.txt", allowApi))).toBe(UPSTREAM[OLD]["Blocks.txt"]);
    const { error } = await store.files.get(OLD, "None.txt", allowApi);
    expect(error).toBeInstanceOf(ucd.UCDStoreApiFallbackError);
    expect(error).toMatchObject({ status: 404, version: OLD, filePath: "None.txt" });
    expect(Object.keys(readFiles(basePath))).toEqual([LOCK]);
  });
});

describe("mirror", () => {
  const publicServer = async () => (await serveFiles(publicFiles(OLD, UPSTREAM[OLD]))).url;
  const apiServer = async () => (await serveFiles(apiFiles(UPSTREAM))).url;

  test.each([
    [
      "the API, on disk",
      async () => ({ fs: NodeFileSystemBackend({ basePath: tempDir() }), baseUrl: await apiServer() }),
    ],
    [
      "a client, in memory",
      async () => ({ fs: MemoryFileSystemBackend(), client: await ucd.createUCDClient(await apiServer()) }),
    ],
    [
      "unicode.org's layout, through a bridge",
      async () => ({
        fs: FolderBridge({ basePath: tempDir() }),
        source: unicodeOrgSource({ baseUrl: await publicServer() }),
      }),
    ],
    ["a folder", async () => ({ fs: MemoryFileSystemBackend(), source: directorySource(tempDir(UPSTREAM[OLD])) })],
  ])("downloads and locks a version from %s", async (_, optionsOf) => {
    const store = await ucd.createUCDStore(await optionsOf());
    const progress = [];
    const report = await reportOf(
      store.mirror({ versions: ["16"], onProgress: ({ done, total }) => progress.push(done / total) }),
    );
    expect(names(report.files.downloaded)).toEqual(PATHS);
    expect(progress).toEqual([1 / 3, 2 / 3, 1]);
    const texts = PATHS.map((path) => UPSTREAM[OLD][path]);
    expect(await Promise.all(PATHS.map((path) => store.fs.read(`${OLD}/${path}`)))).toEqual(texts);
    expect((await ucd.readSnapshot(store.fs, OLD)).files["Blocks.txt"]).toEqual({
      hash: sha("same\n"),
      fileHash: sha(texts[0]),
      size: texts[0].length,
    });
    expect((await ucd.readLockfile(store.fs, LOCK)).versions).toMatchObject({
      [OLD]: { path: "16.0.0/snapshot.json", fileCount: 3, totalSize: texts.join("").length },
    });
    expect((await ok(store.verify())).valid).toBe(true);
  });

  test("downloads only what is absent or fails its hash, and leaves an unchanged lock alone", async () => {
    const { store, basePath, server } = await setUp();
    const [before, stamp] = [readFiles(basePath), statSync(join(basePath, LOCK)).mtimeMs];
    await store.fs.remove(`${OLD}/Gone.txt`);
    await store.fs.write(`${OLD}/Blocks.txt`, "damaged");
    expect((await reportOf(store.mirror())).counts).toEqual({ total: 3, success: 2, skipped: 1, failed: 0 });
    expect(server.paths().join()).not.toContain("emoji-data");
    expect((await ok(store.mirror({ force: true }))).summary.counts.success).toBe(3);
    expect([readFiles(basePath), statSync(join(basePath, LOCK)).mtimeMs]).toEqual([before, stamp]);
  });

  test("keeps and reports an unlocked file of the user's, unless forced", async () => {
    const { store, basePath } = await setUp({}, { mirrored: false });
    const mine = `${OLD}/Blocks.txt`;
    writeFiles(basePath, { [mine]: "mine\n", [`${OLD}/Gone.txt`]: UPSTREAM[OLD]["Gone.txt"] });
    const report = await reportOf(store.mirror());
    expect(names(report.files.downloaded)).toEqual(PATHS.slice(1));
    expect(report.errors).toMatchObject([{ name: "Blocks.txt", reason: expect.stringMatching(/was kept.*force/) }]);
    await ok(store.sync({ cleanOrphaned: true }));
    expect(readFiles(basePath)[mine]).toBe("mine\n");
    expect(Object.keys((await ucd.readSnapshot(store.fs, OLD)).files)).toEqual(PATHS.slice(1));

    expect((await reportOf(store.mirror({ force: true }))).errors).toEqual([]);
    expect(readFiles(basePath)[mine]).toBe(UPSTREAM[OLD]["Blocks.txt"]);
  });

  test("reports a hash that it changes", async () => {
    const { store, served } = await setUp();
    served[`api/v1/files/${OLD}/ucd/Gone.txt`] = "z\n";
    expect((await reportOf(store.mirror({ force: true }))).relocked).toMatchObject([
      { name: "Gone.txt", from: { fileHash: sha(UPSTREAM[OLD]["Gone.txt"]) }, to: { fileHash: sha("z\n") } },
    ]);
  });

  test("takes archives and PDFs, and Unihan, only when asked", async () => {
    const served = publicFiles(OLD, UPSTREAM[OLD]);
    served[`${OLD}/ucd/Unihan.zip`] = zipOf({ "Unihan_Readings.txt": "r\n", "Unihan_Variants.txt": "v\n" });
    const server = await serveFiles(served);
    const store = await ucd.createUCDStore({
      fs: MemoryFileSystemBackend(),
      source: unicodeOrgSource({ baseUrl: server.url }),
    });
    const added = async (options) =>
      names((await reportOf(store.mirror({ versions: [OLD], ...options }))).files.downloaded);
    expect(await added()).toEqual(PATHS);
    expect(server.paths().join()).not.toContain("Unihan");
    expect(await added({ filters: { disableDefaultExclusions: true } })).toEqual(["Chart.pdf"]);
    expect(await added({ filters: { include: ["Unihan_R*"] } })).toEqual(["Unihan_Readings.txt"]);
    expect(await added({ unihan: true })).toEqual(["Unihan_Variants.txt"]);
  });

  test("keeps to its concurrency", async () => {
    let [open, most] = [0, 0];
    const readFile = async () => {
      most = Math.max(most, ++open);
      await new Promise(setImmediate);
      return `${open--}`;
    };
    const listFiles = () => [..."abcdef"].map((name) => ({ version: OLD, path: `ucd/${name}.txt` }));
    const store = await ucd.createUCDStore({
      fs: MemoryFileSystemBackend(),
      source: { id: "s", backend: { listFiles, readFile } },
    });
    expect((await ok(store.mirror({ versions: [OLD], concurrency: 2 }))).summary.counts.success).toBe(6);
    expect(most).toBe(2);
  });

  test("of several sources, takes each file from the last that has it", async () => {
    const source = [{ "A.txt": "1", "B.txt": "1" }, { "B.txt": "2", "C.txt": "2" }, { "C.txt": "3" }].map((files) =>
      directorySource(tempDir(files)),
    );
    const store = await ucd.createUCDStore({ fs: MemoryFileSystemBackend(), source, versions: [OLD] });
    await ok(store.mirror());
    expect(await Promise.all([..."ABC"].map((name) => ok(store.files.get(OLD, `${name}.txt`))))).toEqual([
      "1",
      "2",
      "3",
    ]);
  });

  test.each([400, 404])("doesn't lock a version for which the API answers %i", async (status) => {
    const { store, basePath, served } = await setUp();
    served["api/v1/versions/99.0.0/file-tree"] = json({ message: "No such version", status }, status);
    const before = readFiles(basePath);
    for (const op of ["mirror", "sync"]) {
      expect((await store[op]({ versions: ["99"] })).error).toBeInstanceOf(ucd.UCDStoreVersionNotFoundError);
    }
    expect(readFiles(basePath)).toEqual(before);
  });
});

describe("a version whose folder was deleted", () => {
  async function deleted() {
    const all = await setUp({ versions: [OLD, NEW] });
    const files = readFiles(join(all.basePath, OLD));
    await all.store.fs.remove(OLD, { recursive: true });
    return { ...all, files, store: await all.open({ versions: [OLD, NEW] }) };
  }

  test.each([
    ["mirror", {}],
    ["mirror", { force: true }],
    ["sync", { force: true, lockedOnly: true, cleanOrphaned: true }],
  ])("is downloaded again by %s(%j), with a warning", async (operation, options) => {
    const { store, basePath, files } = await deleted();
    const report = await ok(store[operation](options));
    expect((report.mirrorReport ?? report).warnings).toEqual([expect.stringMatching(/16\.0\.0.*old hashes are gone/)]);
    expect(readFiles(join(basePath, OLD))).toEqual(files);
    expect([(await ok(store.verify())).valid, (await ok(store.mirror())).warnings]).toEqual([true, []]);
  });

  test("has no orphans in the sync that locks it afresh", async () => {
    const { store, basePath } = await deleted();
    writeFiles(basePath, { [`${OLD}/Mine.txt`]: "mine" });
    const report = await ok(store.sync({ force: true, cleanOrphaned: true }));
    expect([report.added, readFiles(basePath)[`${OLD}/Mine.txt`]]).toEqual([[], "mine"]);
  });

  test("stays an error for what goes by the old hashes, and after a mirror that got nothing", async () => {
    const { store, served } = await deleted();
    for (const path of PATHS) served[`api/v1/files/${OLD}/ucd/${path}`] = reply(503);
    expect(await ok(store.mirror())).toMatchObject({ warnings: [], summary: { counts: { failed: 3 } } });
    for (const result of [await store.verify(), await store.sync(), await store.mirror({ lockedOnly: true })]) {
      expect(result.error).toBeInstanceOf(ucd.LockfileInvalidError);
      expect(result.error.message).toMatch(/snapshot\.json is missing.*mirror the version/);
    }
  });
});

describe("sync", () => {
  test("adds versions, and removes those that upstream dropped only when asked", async () => {
    const { store, served, basePath } = await setUp();
    expect(await ok(store.sync({ versions: [NEW] }))).toMatchObject({ added: [NEW], removed: [], unchanged: [OLD] });
    served["api/v1/versions"] = reply(503);
    await store.fs.remove(`${OLD}/Blocks.txt`);
    expect(await ok(store.sync({ removeUnavailable: true }))).toMatchObject({
      removed: [],
      unchanged: [OLD, NEW],
      upstreamError: expect.stringContaining("503"),
      mirrorReport: { summary: { counts: { success: 1, skipped: 5 } } },
    });
    expect((await store.sync({ versions: ["99"] })).error).toBeInstanceOf(ucd.UCDStoreVersionNotFoundError);
    served["api/v1/versions"] = json([{ version: NEW }]);
    expect(await ok(store.sync())).toMatchObject({ removed: [], unavailable: [OLD], versions: [OLD, NEW] });

    writeFiles(basePath, { [`${OLD}/mine.txt`]: "mine" });
    const report = await ok(store.sync({ removeUnavailable: true, cleanOrphaned: true }));
    expect(report).toMatchObject({ added: [], removed: [OLD], unchanged: [NEW], versions: [NEW] });
    expect(Object.keys(readFiles(join(basePath, OLD)))).toEqual(["mine.txt"]);
  });

  test("calls a version added when it gets its first files", async () => {
    const { store } = await setUp({}, { mirrored: false });
    expect(await ok(store.sync())).toMatchObject({ added: [OLD], unchanged: [] });
    expect(await ok(store.sync({ force: true }))).toMatchObject({ added: [], unchanged: [OLD] });
  });

  test("with lockedOnly, takes a new version whole and adds nothing to the others", async () => {
    const { store } = await setUp({}, { mirrored: false });
    await ok(store.mirror({ filters: { include: ["Blocks.txt"] } }));
    const { versions } = (await ok(store.sync({ versions: [OLD, NEW], lockedOnly: true }))).mirrorReport;
    expect([...versions.values()].map(({ counts }) => counts.total)).toEqual([1, 3]);
  });
});

describe.each(["emoji/emoji-data.txt", "/16.0.0/emoji/emoji-data.txt"])("with snapshot paths like %s", (spelling) => {
  async function respelt() {
    const all = await setUp({ versions: [OLD, NEW] });
    for (const version of spelling.startsWith("/") ? [OLD, NEW] : []) {
      const path = `${version}/snapshot.json`;
      writeFiles(all.basePath, {
        [path]: readFiles(all.basePath)[path].replace(/"([\w/-]+\.txt)"/g, `"/${version}/$1"`),
      });
    }
    expect(readFiles(all.basePath)[`${OLD}/snapshot.json`]).toContain(`"${spelling}"`);
    return all;
  }

  test("a whole store is left as it is", async () => {
    const { store, basePath } = await respelt();
    const before = readFiles(basePath);
    expect((await ok(store.sync({ cleanOrphaned: true }))).mirrorReport.summary.counts).toMatchObject({
      skipped: 6,
      success: 0,
    });
    expect((await reportOf(store.analyze())).isComplete).toBe(true);
    expect(await ok(store.verify())).toMatchObject({ valid: true, upstreamChecked: true });
    expect(readFiles(basePath)).toEqual(before);
  });

  test("verify and analyze tell changed, missing and orphaned files apart", async () => {
    const { store, basePath } = await respelt();
    writeFiles(basePath, {
      [`${OLD}/Blocks.txt`]: UPSTREAM[OLD]["Blocks.txt"].replaceAll("\n", "\r\n"),
      [`${OLD}/x/Extra.txt`]: "",
    });
    await store.fs.remove(`${OLD}/Gone.txt`);
    expect((await ok(store.verify())).valid).toBe(false);
    expect((await ok(store.verify({ allowMissing: true }))).valid).toBe(true);
    await store.fs.write(`${OLD}/${PATHS[2]}`, UPSTREAM[OLD][PATHS[2]].replace("today", "other"));
    expect((await ok(store.verify({ allowMissing: true }))).valid).toBe(false);

    const byName = ({ files }) => Object.fromEntries(Object.entries(files).map(([kind, list]) => [kind, names(list)]));
    const faults = { changed: [PATHS[2]], missing: ["Gone.txt"] };
    expect(byName(await reportOf(store.verify()))).toEqual({ ...faults, verified: ["Blocks.txt"] });
    expect(byName(await reportOf(store.analyze()))).toEqual({
      ...faults,
      present: ["Blocks.txt", PATHS[2]],
      orphaned: ["x/Extra.txt"],
    });
  });

  test("compare passes over headers", async () => {
    const { store, server } = await respelt();
    expect(await ok(store.compare({ from: "16", to: NEW }))).toMatchObject({
      added: ["Novel.txt"],
      removed: ["Gone.txt"],
      modified: ["emoji/emoji-data.txt"],
      unchanged: 1,
    });
    expect(server.requests).toEqual([]);
  });
});

test("verify asks upstream for the versions, and does without an answer", async () => {
  const { store, served, server } = await setUp();
  served["api/v1/versions"] = json([]);
  expect(await ok(store.verify({ offline: true }))).toMatchObject({ valid: true, upstreamChecked: false });
  expect(server.requests).toEqual([]);
  expect(await ok(store.verify())).toMatchObject({ valid: false, invalidVersions: [OLD] });
  await server.close();
  expect(await ok(store.verify())).toMatchObject({ valid: true, upstreamError: expect.stringContaining(server.url) });
});

test("with allowApi, analyze and compare need no mirror", async () => {
  const { store } = await setUp({ versions: [OLD, NEW] }, { mirrored: false });
  expect(names((await reportOf(store.analyze({ allowApi: true }))).files.missing)).toEqual(PATHS);
  expect((await store.compare({ from: OLD, to: NEW })).error.message).toContain("Mirror it");
  expect((await ok(store.compare({ from: OLD, to: NEW, allowApi: true }))).modified).toEqual([PATHS[2]]);
});
