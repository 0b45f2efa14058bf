import { deepStrictEqual } from "node:assert";
import { describe, expect, test } from "vitest";
import { directorySource } from "vite-plugin-ucd";
import { defineFileSystemBridge, MemoryFileSystemBackend, NodeFileSystemBackend } from "vite-plugin-ucd/fs";
import * as ucd from "vite-plugin-ucd/store";
import { serveFolder } from "../fs/support.ts";
import { runNode, tempProject } from "../helpers/build.ts";
import { readFiles, tempDir } from "../helpers/files.ts";
import { reply, serveFiles } from "../helpers/server.ts";
import { apiFiles, dataFile } from "../helpers/upstream.ts";
import { LOCK, ok, sha } from "./support.ts";

const VERSION = "16.0.0";
const BLOCKS = dataFile(VERSION, "Blocks.txt", "0000..007F; Lätin\n");
const upstream = () => ({ versions: [VERSION], source: directorySource(tempDir({ "Blocks.txt": BLOCKS })) });

async function mirrored(options = { fs: MemoryFileSystemBackend() }) {
  const store = await ucd.createUCDStore({ ...upstream(), ...options });
  await ok(store.mirror());
  return store;
}

/** A bridge that keeps whatever it is given in `files`, and can't remove. */
const bridgeOver = (files) => ({
  read: (path) => files[path],
  exists: (path) => path in files,
  listdir: () => [],
  mkdir() {},
  write: (path, data) => void (files[path] = data),
});

test("every result of a store is a pair as well as { data, error }", async () => {
  const store = await mirrored();
  const versions = { from: VERSION, to: VERSION };
  const successes = [
    ...["mirror", "sync", "verify", "analyze"].map((operation) => () => store[operation]()),
    ...["list", "tree"].map((operation) => () => store.files[operation](VERSION)),
    () => store.files.get(VERSION, "Blocks.txt"),
    () => store.compare(versions),
  ];
  for (const operation of [...successes, () => store.files.list("1")]) {
    const result = await operation();
    const [data, error] = result;
    expect([data === null, error === null]).toEqual(successes.includes(operation) ? [false, true] : [true, false]);
    expect([result[0], result[1], result.length]).toEqual([data, error, 2]);
    expect(result).toEqual({ data, error });
    deepStrictEqual(result, { data, error });
  }
});

describe("opening", () => {
  test("with a factory and its options", async () => {
    const basePath = tempDir();
    await mirrored({ fs: NodeFileSystemBackend, fsOptions: { basePath } });
    expect(readFiles(basePath)[`${VERSION}/Blocks.txt`]).toBe(BLOCKS);
    expect((await mirrored({ fs: MemoryFileSystemBackend })).versions).toEqual([VERSION]);
  });

  test.each([
    [{ fs: NodeFileSystemBackend }, "basePath: expected a folder's path"],
    [{ fs: MemoryFileSystemBackend, fsOptions: () => ({}) }, "fsOptions: expected the options, not a function"],
    [{ fs: MemoryFileSystemBackend(), fsOptions: {} }, 'there is no option "fsOptions"'],
    [{ fs: () => ({}) }, "fs: expected a backend"],
  ])("loses no factory options in silence, case %#", async (options, message) => {
    await expect(ucd.createUCDStore(options)).rejects.toThrow(message);
  });

  test("over HTTP, at backendBaseUrl", async () => {
    const files = await serveFolder(tempDir({ [`${VERSION}/Blocks.txt`]: BLOCKS }));
    const api = await serveFiles({});
    const store = await ucd.createHTTPUCDStore({ backendBaseUrl: files.url, baseUrl: api.url });
    expect(await ok(store.files.get(VERSION, "Blocks.txt"))).toBe(BLOCKS);
    expect(api.requests).toEqual([]);
  });

  test("in the current folder", () => {
    const root = tempProject({
      "open.js": `import { createNodeUCDStore } from "vite-plugin-ucd/store";
        await createNodeUCDStore({ versions: ["16"] });
        console.log((await createNodeUCDStore()).versions.join());`,
    });
    expect(runNode(root, "open.js")).toBe(`${VERSION}\n`);
    expect(readFiles(root)).toHaveProperty([LOCK]);
  });
});

test.each([
  ["of ours", (files) => defineFileSystemBridge({ meta: { name: "B" }, setup: () => bridgeOver(files) })()],
  ["of another package", bridgeOver],
])("a store writes text to a bridge %s", async (_, create) => {
  const files = {};
  await mirrored({ fs: create(files) });
  expect(files[`${VERSION}/Blocks.txt`]).toBe(BLOCKS);
});

test("validateLockfile gives the lockfile, or the path of each wrong field", async () => {
  const { fs } = await mirrored();
  const lockfile = await ucd.readLockfile(fs, ucd.getLockfilePath());
  expect(ucd.getLockfilePath()).toBe(LOCK);
  for (const data of [lockfile, JSON.parse(await fs.read(LOCK))]) {
    expect(ucd.validateLockfile(data)).toEqual({ valid: true, data: lockfile });
  }

  lockfile.createdAt = new Date(Number.NaN);
  lockfile.versions[VERSION].fileCount = -1;
  expect(ucd.validateLockfile(lockfile)).toEqual({
    valid: false,
    errors: [
      { path: "createdAt", message: "must be an ISO date", code: "custom" },
      { path: "versions.16.0.0.fileCount", message: "must be a whole number, 0 or more", code: "custom" },
    ],
  });
  expect(ucd.validateLockfile(null).errors).toEqual([{ path: "", message: "must be an object", code: "invalid_type" }]);
});

test("the hash functions give what a snapshot holds", async () => {
  const { hash, fileHash } = (await ucd.readSnapshot((await mirrored()).fs, VERSION)).files["Blocks.txt"];
  await expect(ucd.computeFileHash(BLOCKS)).resolves.toBe(fileHash);
  await expect(ucd.computeFileHash(new TextEncoder().encode(BLOCKS))).resolves.toBe(fileHash);
  await expect(ucd.computeFileHashWithoutUCDHeader(BLOCKS)).resolves.toBe(hash);
  expect([hash, fileHash]).toEqual([sha(ucd.stripUnicodeHeader(BLOCKS)), sha(BLOCKS)]);
});

test.each([
  ["# A-16.0.0.txt\n# © 😀\n#\n\n# Notes\n0041\n", "#\n\n# Notes\n0041\n"],
  ["\uFEFF# Date: today\r\n\r\nä\r\n", "ä\r\n"],
  ["# Notes\n# Date: today\n", "# Notes\n# Date: today\n"],
  ["# Date: today", ""],
  ["", ""],
])("without its header, %j is %j", (text, rest) => {
  expect(ucd.stripUnicodeHeader(text)).toBe(rest);
});

describe("errors", () => {
  function expectGeneric(error, Kind, fields) {
    expect(error).toBeInstanceOf(Kind);
    expect(error).toBeInstanceOf(ucd.UCDStoreGenericError);
    expect(error).toMatchObject({ name: "UCDStoreGenericError", ...fields });
  }

  test("a missing file has its own class", async () => {
    const [, error] = await (await mirrored()).files.get("16", "emoji/None.txt");
    expectGeneric(error, ucd.UCDStoreFileNotFoundError, { filePath: "emoji/None.txt", version: VERSION });
  });

  test("so has a backend that can't do what is asked", async () => {
    const readOnly = await ucd.createUCDStore({ ...upstream(), fs: { ...bridgeOver({}), optionalCapabilities: {} } });
    expectGeneric((await readOnly.mirror()).error, ucd.UCDStoreBridgeUnsupportedOperation, {
      operation: "mirror",
      requiredCapabilities: ["write", "mkdir"],
      availableCapabilities: [],
    });
    const [, error] = await (await mirrored({ fs: bridgeOver({}) })).sync({ cleanOrphaned: true });
    expectGeneric(error, ucd.UCDStoreBridgeUnsupportedOperation, {
      message: expect.stringContaining('support "remove"'),
    });
  });

  test("a failed fallback tells a failed request from a reply with nothing in it", async () => {
    const served = apiFiles({ [VERSION]: { "Empty.txt": "", "Down.txt": reply(503) } });
    served[`api/v1/versions/${VERSION}/file-tree`] = "null";
    const { url } = await serveFiles(served);
    const open = (options) => ucd.createUCDStore({ fs: MemoryFileSystemBackend, versions: [VERSION], ...options });
    const silent = { get: async () => ({ data: null, error: null }) };
    const [own, foreign] = [
      await open({ baseUrl: url, retries: 0 }),
      await open({ client: { files: silent, versions: {} } }),
    ];
    const results = await Promise.all([
      own.files.get(VERSION, "Down.txt", { allowApi: true }),
      own.files.get(VERSION, "Empty.txt", { allowApi: true }),
      own.files.list(VERSION, { allowApi: true }),
      foreign.files.get(VERSION, "A.txt", { allowApi: true }),
    ]);
    expect(results.map(({ error }) => error.reason)).toEqual(["fetch-failed", "no-data", "no-data", "no-data"]);
  });
});
