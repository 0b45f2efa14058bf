import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { fileAt } from "../../src/pipeline/file.ts";
import { apiSource } from "../../src/sources/api.ts";
import { unicodeOrgSource } from "../../src/sources/unicode-org.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { inTurn, json, reply, reset, serveFiles, stall, startProxy } from "../helpers/server.ts";
import { apiFiles, dataFile, publicFiles, zipOf } from "../helpers/upstream.ts";

const V = "17.0.0";
const BLOCKS = dataFile(V, "Blocks.txt");
const UCD = { "Blocks.txt": BLOCKS, "emoji/emoji-data.txt": dataFile(V, "emoji-data.txt") };
const blocks = fileAt(V, "Blocks.txt");
const pathsOf = (files) => files.map(({ path }) => path);

/** A mirror, and `open(context)` for one more build that shares a cache. */
async function setUp(extra = {}, limits = {}) {
  const files = {
    ...publicFiles(V, UCD),
    [`${V}/ucd/Unihan.zip`]: zipOf({ "Unihan_Readings.txt": "U+4E00\tkA\tx\n", "Unihan_Variants.txt": "#\n" }),
    [`${V}/emoji/emoji-test.txt`]: "1F600\n",
    ...extra,
  };
  const server = await serveFiles(files);
  const cacheDir = tempDir();
  const source = unicodeOrgSource({ baseUrl: server.url, retryDelayMs: 1, ...limits });
  const open = (context = {}) => source.bind({ root: cacheDir, cacheDir, offline: false, ...context });
  return { files, server, cacheDir, open, cached: () => Object.keys(readFiles(cacheDir)) };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe("finding files", () => {
  test("one file costs one request, and a second build none", async () => {
    const { server, open } = await setUp();
    for (const backend of [open(), open(), open({ offline: true })]) {
      expect(await backend.findFiles(V, "ucd/Blocks.txt")).toEqual([blocks]);
      expect(await backend.readFile(blocks)).toBe(BLOCKS);
      expect(backend.locate(blocks)).toBe(`${server.url}/${V}/ucd/Blocks.txt`);
    }
    expect(server.paths()).toEqual([`/${V}/ucd/Blocks.txt`]);
  });

  test.each([
    ["17.0.0", "emoji-sequences.txt", ["/17.0.0/emoji/emoji-sequences.txt"]],
    ["16.0.0", "emoji-test.txt", ["/emoji/16.0/emoji-test.txt"]],
    ["13.0.0", "emoji-data.txt", ["/13.0.0/ucd/emoji/emoji-data.txt"]],
    ["12.1.0", "emoji-data.txt", ["/emoji/12.1/emoji-data.txt"]],
    ["10.0.0", "emoji-data.txt", ["/emoji/5.0/emoji-data.txt"]],
    ["9.0.0", "emoji-sequences.txt", ["/emoji/4.0/emoji-sequences.txt"]],
    ["8.0.0", "emoji-data.txt", ["/emoji/2.0/emoji-data.txt"]],
    ["5.0.0", "emoji-data.txt", []],
  ])("Unicode %s has %s at %j", async (version, name, urls) => {
    const { server, open } = await setUp(Object.fromEntries(urls.map((url) => [url.slice(1), "0023\n"])));
    const found = await open().findFiles(version, `ucd/emoji/${name}`);
    expect(pathsOf(found)).toEqual(urls.map(() => `ucd/emoji/${name}`));
    expect(server.paths()).toEqual(urls);
  });

  test("Unihan.zip stands for its members", async () => {
    const { server, open } = await setUp();
    const found = await open().findFiles(V, "ucd/Unihan.zip");
    expect(pathsOf(found)).toEqual(["ucd/Unihan_Readings.txt", "ucd/Unihan_Variants.txt"]);
    expect(await open().readFile(found[0])).toBe("U+4E00\tkA\tx\n");
    expect(server.paths()).toEqual([`/${V}/ucd/Unihan.zip`]);
  });

  test("a listing fetches only what may be wanted, and then serves offline builds", async () => {
    const { server, open } = await setUp();
    const backend = open();
    const listed = await backend.listFiles(V, ({ name }) => name === "Blocks.txt");
    expect(pathsOf(listed)).toEqual(["ucd/Blocks.txt", "ucd/emoji/emoji-data.txt"]);
    expect(await backend.readFile(blocks)).toBe(BLOCKS);
    const offline = open({ offline: true });
    expect(await offline.readFile((await offline.findFiles(V, "ucd/Blocks.txt"))[0])).toBe(BLOCKS);
    expect(server.paths()).toEqual([`/${V}/ucd/UCD.zip`]);
    expect(pathsOf(await backend.listFiles(V))).toEqual([
      "ucd/Blocks.txt",
      "ucd/Unihan_Readings.txt",
      "ucd/Unihan_Variants.txt",
      "ucd/emoji/emoji-data.txt",
      "ucd/emoji/emoji-test.txt",
    ]);
  });

  test("a mirror without UCD.zip can't be listed, until it has one", async () => {
    const { files, server, open } = await setUp({ [`${V}/ucd/UCD.zip`]: reply(404) });
    await open().readBytes(blocks);
    await expect(open().listFiles(V)).rejects.toThrow(new RegExp(`${server.url}/${V}/ucd/UCD.zip: .*404.*add UCD.zip`));
    Object.assign(files, publicFiles(V, UCD));
    expect(await open().listFiles(V)).toContainEqual(blocks);
  });

  test("a version or path that leads elsewhere is never requested", async () => {
    const { server, open, cached } = await setUp();
    await expect(open().findFiles("../..", "ucd/Blocks.txt")).rejects.toThrow("is no Unicode version");
    expect(await open().findFiles(V, "ucd/../../a.txt")).toEqual([]);
    expect([server.paths(), cached()]).toEqual([[], []]);
  });

  test("wrong options are named", () => {
    expect(() => unicodeOrgSource({ baseURL: "x" })).toThrow('no option "baseURL"; it has baseUrl');
    expect(() => unicodeOrgSource({ baseUrl: "vendor/ucd" })).toThrow('"baseUrl" must be an http or https URL');
    expect(() => apiSource({ retries: -1 })).toThrow('"retries" must be a whole number');
    expect([unicodeOrgSource().id, apiSource().id, apiSource({ id: "x" }).id]).toEqual(["unicode.org", "ucd-api", "x"]);
  });
});

describe("faults", () => {
  const page = reply(200, "\n<!DOCTYPE html><title>Sign in</title>");
  const path = `${V}/ucd/Blocks.txt`;

  test.each([
    ["403", reply(403), /answered 403\. Check your credentials/],
    ["429", reply(429), /answered 429, 2 times\. .*try again later/],
    ["503", reply(503), /answered 503, 2 times\. Try again later/],
    ["a reset", reset(BLOCKS), /broke off.*Check the connection/],
    ["a stall", stall(BLOCKS), /nothing arrived.*Check the connection/],
    ["an HTML page", page, /is an HTML page\. Check the address/],
    ["an empty reply", reply(200), /is an empty file\. Check the address/],
    ["a huge body", reply(200, "0".repeat(5000)), /over the limit of 4 KiB\. Check/],
  ])("%s is explained, leaves nothing, and is forgotten", async (_, fault, explanation) => {
    const { files, server, open, cached } = await setUp(
      { [path]: fault },
      { retries: 1, timeoutMs: 500, maxBytes: 4096 },
    );
    const backend = open();
    const { message } = await backend.findFiles(V, blocks.path).catch((error) => error);
    expect(message).toContain(`${server.url}/${path}`);
    expect(message).toMatch(explanation);
    expect(cached()).toEqual([]);
    files[path] = BLOCKS;
    expect(await backend.readFile(blocks)).toBe(BLOCKS);
  });

  test("passing faults, a redirect and a proxy are got through", async () => {
    const moved = reply(302, "", { location: "/moved.txt" });
    const { server, open } = await setUp({ [path]: inTurn(reply(429), reset(BLOCKS), moved), "moved.txt": BLOCKS });
    const proxy = await startProxy(server.port);
    vi.stubEnv("HTTP_PROXY", proxy.url);
    vi.stubEnv("NO_PROXY", "");
    expect(await open().readFile(blocks)).toBe(BLOCKS);
    expect(proxy.requests).toHaveLength(4);
  });

  const stored = Buffer.from(zipOf(UCD, { level: 0 }));
  test.each([
    ["an HTML page", page, "is an HTML page"],
    ["cut short", stored.subarray(0, 100), "is no whole zip archive"],
    ["too large unpacked", zipOf({ "Blocks.txt": "0".repeat(5000) }), "unpacks to more than the limit of 4 KiB"],
    ["climbing", zipOf({ "../../a.txt": "x" }), '"../../a.txt" leads out'],
    ["climbing in code", zipOf({ "%252e%252e%252fa.txt": "x" }), "leads out"],
    ["damaged inside", Buffer.from(stored.toString("latin1").replace("0041;A", "0041;B"), "latin1"), "is damaged"],
  ])("a zip that is %s is refused and not kept", async (_, zip, problem) => {
    const { open, cached } = await setUp({ [`${V}/ucd/UCD.zip`]: zip }, { maxBytes: 4096 });
    const backend = open();
    await expect(backend.listFiles(V, () => false).then(() => backend.readBytes(blocks))).rejects.toThrow(problem);
    expect(cached()).toEqual([]);
  });
});

describe("the cache", () => {
  test("a damaged, forgotten or refreshed copy is fetched again", async () => {
    const { server, cacheDir, open, cached } = await setUp();
    await open().readFile(blocks);
    writeFiles(cacheDir, { [cached()[0]]: BLOCKS.replace("0041", "0042") });
    await expect(open({ offline: true }).readFile(blocks)).rejects.toMatchObject({ name: "OfflineError" });
    expect(await open().readFile(blocks)).toBe(BLOCKS);
    await open({ refresh: true }).readFile(blocks);
    expect(server.requests).toHaveLength(3);
    await open().forget(blocks);
    expect(cached()).toEqual([]);
  });

  test.each([
    ["a file", (backend) => backend.findFiles(V, blocks.path)],
    ["a member of a zip", (backend) => backend.listFiles(V, () => false)],
  ])("%s that the lock refuses is fetched again, and if still refused, not kept", async (_, find) => {
    const { files, open, cached } = await setUp();
    const read = async (locked) => {
      const backend = open({ accepts: async (_file, bytes) => Buffer.from(bytes).toString() === locked });
      await find(backend);
      return backend.readFile(blocks);
    };
    await read(BLOCKS);
    Object.assign(files, publicFiles(V, { "Blocks.txt": "new\n" }));
    expect(await read("new\n")).toBe("new\n");
    expect(cached()).toHaveLength(2);
    expect(await read("other\n")).toBe("new\n");
    expect(cached()).toEqual([]);
  });

  test("offline names what is missing, and asks nobody", async () => {
    const { server, open } = await setUp();
    await expect(open({ offline: true }).findFiles(V, blocks.path)).rejects.toMatchObject({
      name: "OfflineError",
      message: expect.stringContaining(`${server.url}/${V}/ucd/Blocks.txt is needed`),
    });
    expect(server.requests).toEqual([]);
  });

  test("a 404 is remembered for a day, and for longer when the server is away", async () => {
    const { files, server, open } = await setUp();
    await open().readFile(blocks);
    for (const backend of [open(), open(), open({ offline: true })]) {
      expect(await backend.findFiles(V, "ucd/New.txt")).toEqual([]);
    }
    expect(server.requests).toHaveLength(2);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 25 * 3_600_000 });
    files[`${V}/ucd/New.txt`] = reply(503);
    expect(await open().findFiles(V, "ucd/New.txt")).toEqual([]);
    files[`${V}/ucd/New.txt`] = "x\n";
    expect(await open().findFiles(V, "ucd/New.txt")).toHaveLength(1);
  });

  test("a 404 doesn't outlast the publication of its version, or a failed build", async () => {
    const { files, open } = await setUp();
    expect(await open().findFiles("99.0.0", "ucd/A.txt")).toEqual([]);
    files["99.0.0/ucd/A.txt"] = "x\n";
    const backend = open();
    expect(await backend.findFiles("99.0.0", "ucd/A.txt")).toHaveLength(1);
    expect(await backend.findFiles("99.0.0", "ucd/B.txt")).toEqual([]);
    await backend.describe("99.0.0");
    files["99.0.0/ucd/B.txt"] = "x\n";
    expect(await open({ offline: true }).findFiles("99.0.0", "ucd/B.txt")).toEqual([]);
    expect(await open().findFiles("99.0.0", "ucd/B.txt")).toHaveLength(1);
  });

  test("no cache, or one that can't be written, costs only downloads", async () => {
    const { open } = await setUp();
    for (const cacheDir of [false, join(tempDir({ file: "" }), "file")]) {
      expect(await open({ cacheDir }).readFile(blocks)).toBe(BLOCKS);
    }
  });
});

describe("the UCD.js API", () => {
  test("files and listings come from the endpoints that it publishes, then from the cache", async () => {
    const server = await serveFiles(apiFiles({ [V]: UCD }, "other/v2"));
    const cacheDir = tempDir();
    for (const offline of [false, true]) {
      const backend = apiSource({ origin: server.url }).bind({ root: cacheDir, cacheDir, offline });
      expect(await backend.findFiles(V, blocks.path)).toEqual([blocks]);
      expect(await backend.readFile(blocks)).toBe(BLOCKS);
      expect(pathsOf(await backend.listFiles(V, () => false))).toEqual(["ucd/Blocks.txt", "ucd/emoji/emoji-data.txt"]);
    }
    expect(server.paths()).toEqual([
      "/.well-known/ucd-config.json",
      `/other/v2/files/${V}/ucd/Blocks.txt`,
      `/other/v2/versions/${V}/file-tree`,
    ]);
  });

  test("without a config the usual endpoints hold; a bad listing is no listing", async () => {
    const server = await serveFiles({
      [`api/v1/versions/${V}/file-tree`]: json(
        ["../a.txt", "b.txt"].map((name) => ({ type: "file", name, path: name })),
      ),
      "api/v1/versions/16.0.0/file-tree": json([{ name: 1 }]),
    });
    const { backend } = apiSource({ origin: server.url });
    expect(pathsOf(await backend.listFiles(V))).toEqual(["ucd/b.txt"]);
    await expect(backend.listFiles("16.0.0")).rejects.toThrow("not in the UCD.js API's format, at 0 > type");
    await expect(backend.listFiles("99.0.0")).rejects.toThrow("has no Unicode 99.0.0");
  });
});
