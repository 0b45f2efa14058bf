import { join } from "node:path";
import { build } from "rolldown";
import { apiSource, ucdPlugin, unicodeOrgSource } from "vite-plugin-ucd";
import { HTTPFileSystemBackend, MemoryFileSystemBackend } from "vite-plugin-ucd/fs";
import { createUCDStore } from "vite-plugin-ucd/store";
import { describe, expect, test } from "vitest";
import { DownloadCache } from "../../src/sources/download-cache.ts";
import { recordOf } from "../../src/store/hash.ts";
import { recordFiles } from "../../src/store/locked-files.ts";
import { bundle, importing } from "../helpers/build.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { ADD_ON_FILES, unicodeDataRow } from "../helpers/samples.ts";
import { inTurn, json, reply, serveFiles } from "../helpers/server.ts";
import { apiFiles, publicFiles, zipOf } from "../helpers/upstream.ts";

const V = "17.0.0";
const PATH = `${V}/ucd/LineBreak.txt`;
const CREDIT = "# © 2025 Unicode®, Inc.\n";
const FIRST_ROW = "0041;AL\n";
const WHOLE = `${FIRST_ROW}AC00;H2\n\n# EOF\n`;
const LIMITS = { retries: 1, retryDelayMs: 1 };
const entry = importing({ table: `${V}/lb` });

/** Handlers that send a body with no length: until the connection closes, and in chunks. */
const closing = (body) => (request) =>
  request.socket.end(Buffer.concat([Buffer.from("HTTP/1.1 200 OK\r\n\r\n"), Buffer.from(body)]));
const chunked = (body) => (_request, response) => response.writeHead(200).end(body);

const from = ({ url }, options) => ({
  sources: [unicodeOrgSource({ baseUrl: url, ...LIMITS })],
  offline: false,
  ...options,
});
const keptIn = (root) =>
  Object.keys(readFiles(root)).filter((path) => /^\.ucd|downloads\/.*(?:txt|zip|json)$/.test(path));
const timesAsked = (server, name) => server.paths().filter((path) => path.endsWith(name)).length;

/** Builds `root`, and gives the warnings. */
async function warningsOf(root, code, options) {
  writeFiles(root, { "entry.js": code });
  const warnings = [];
  const onLog = (level, { message }) => void (level === "warn" && warnings.push(message));
  await build({ cwd: root, input: "entry.js", plugins: [ucdPlugin(options)], onLog, write: false });
  return warnings;
}

async function mirrored(upstream, version = V) {
  const fs = MemoryFileSystemBackend();
  const store = await createUCDStore({ fs, ...upstream });
  const { data, error } = await store.mirror({ versions: [version] });
  const problems = error ? [error.message] : data.versions.get(version).errors.map(({ reason }) => reason);
  return {
    problems,
    stored: await fs.exists(`${version}/LineBreak.txt`),
    locked: await fs.exists(`${version}/snapshot.json`),
  };
}

describe("a download that was cut short", () => {
  test.each([
    ["closes within a line", closing("0041;AL\nAC0"), "lacks the line `# EOF`"],
    ["closes after a line", closing(FIRST_ROW), "lacks the line `# EOF`"],
    ["ends its chunks within a line", chunked("0041;A"), "its last line has no end"],
    ["ends its chunks within an official file", chunked(CREDIT + FIRST_ROW), "lacks the line `# EOF`"],
    ["gives the length of half an official file", reply(200, CREDIT + FIRST_ROW), "lacks the line `# EOF`"],
  ])("is retried and refused where the server %s", async (_, fault, sign) => {
    const files = { [PATH]: fault };
    const [server, root] = [await serveFiles(files), tempDir()];
    await expect(bundle(entry, from(server), { root })).rejects.toThrow(new RegExp(`${PATH}: .*cut short: .*${sign}`));
    expect([timesAsked(server, PATH), keptIn(root)]).toEqual([2, []]);
    files[PATH] = inTurn(fault, closing(CREDIT + WHOLE));
    expect((await bundle(entry, from(server), { root })).exports.table.get(0xac00)).toBe("H2");
  });

  test.each([
    ["gc", "ucd/UnicodeData.txt", `${unicodeDataRow("0041", "A")}\n`, `${unicodeDataRow("10FFFD", "Z")}\n`],
    ["Confusable_MA", "security/confusables.txt", ADD_ON_FILES["security/confusables.txt"], "# total: 3\n\n"],
    [
      "kTang",
      "ucd/Unihan.zip",
      ...[[0, 60], [60]].map((part) => zipOf({ "Unihan_A.txt": "U+4E00\tkTang\tx\n" }).slice(...part)),
    ],
  ])("is told by its own ending for %s", async (name, path, start, rest) => {
    const whole = Buffer.concat([Buffer.from(start), Buffer.from(rest)]);
    const server = await serveFiles({ [`${V}/${path}`]: inTurn(closing(start), closing(whole)) });
    await bundle(importing({ table: `${V}/${name}` }), from(server));
    expect(timesAsked(server, path)).toBe(2);
  });

  test.each([
    ["a length", reply(200, "0041;AL")],
    ["a last chunk", chunked(FIRST_ROW)],
    ["rows after its mark", reply(200, `${CREDIT}# EOF\n${FIRST_ROW.repeat(100)}`)],
  ])("is not suspected in a mirror's own file that has %s", async (_, file) => {
    expect((await bundle(entry, from(await serveFiles({ [PATH]: file })))).exports.table.get(0x41)).toBe("AL");
  });

  test("is fetched again if an earlier release cached it, and only warned of if that locked it", async () => {
    const half = Buffer.from(CREDIT + FIRST_ROW);
    const server = await serveFiles({ [PATH]: CREDIT + WHOLE });
    const [cached, locked] = [tempDir(), tempDir()];
    for (const root of [cached, locked])
      await new DownloadCache(join(root, "cache"), new URL(server.url)).write(PATH, { bytes: half });
    await recordFiles(join(locked, ".ucd"), { [V]: { "LineBreak.txt": recordOf(half) } });
    const options = from(server, { cacheDir: "cache" });
    expect((await bundle(entry, options, { root: cached })).exports.table.get(0xac00)).toBe("H2");
    expect(await warningsOf(locked, entry, { ...options, lockfile: "frozen" })).toEqual([
      expect.stringMatching(/LineBreak.txt is as locked, but seems cut short.*lock update/),
    ]);
  });

  test("is refused from an HTTP backend", async () => {
    const listing = json([{ type: "file", name: "LineBreak.txt" }]);
    const server = await serveFiles({ [`${V}/`]: listing, [V]: listing, [`${V}/LineBreak.txt`]: closing(FIRST_ROW) });
    const backend = HTTPFileSystemBackend({ baseUrl: server.url });
    await expect(bundle(entry, { sources: [backend], offline: false })).rejects.toThrow("was cut short");
    expect(await mirrored({ source: { id: "http", backend } })).toMatchObject({
      problems: [expect.stringContaining("cut short")],
      stored: false,
    });
  });

  test.each([
    ["a client", (url) => ({ baseUrl: url })],
    ["a source", (url) => ({ source: apiSource({ origin: url, ...LIMITS }) })],
  ])("is retried, and never mirrored, by a store with %s", async (_, upstream) => {
    const cut = closing(FIRST_ROW);
    const refused = await serveFiles(apiFiles({ [V]: { "LineBreak.txt": cut } }));
    expect(await mirrored(upstream(refused.url))).toEqual({
      problems: [expect.stringContaining("cut short")],
      stored: false,
      locked: false,
    });
    const mended = await serveFiles(apiFiles({ [V]: { "LineBreak.txt": inTurn(cut, closing(WHOLE)) } }));
    expect(await mirrored(upstream(mended.url))).toEqual({ problems: [], stored: true, locked: true });
  });
});

describe("a draft", () => {
  const NEXT = "99.0.0";
  const draftEntry = importing({ table: `${NEXT}/lb` });

  async function redirecting() {
    const files = publicFiles("draft", { "LineBreak.txt": WHOLE });
    for (const name of ["LineBreak.txt", "UCD.zip", "PropertyAliases.txt"])
      files[`${NEXT}/ucd/${name}`] = reply(302, "", { location: `/draft/ucd/${name}` });
    return unicodeOrgSource({ baseUrl: (await serveFiles(files)).url });
  }
  const listing = () =>
    serveFiles({
      ...apiFiles({ [NEXT]: { "LineBreak.txt": WHOLE } }),
      "api/v1/versions": json([{ version: NEXT, type: "draft" }]),
    });
  const listed = async () => apiSource({ origin: (await listing()).url });

  test.each([redirecting, listed])("is built with one warning, and neither cached nor locked (%#)", async (source) => {
    const [root, options] = [tempDir(), { sources: [await source()], offline: false }];
    expect(await warningsOf(root, draftEntry, options)).toEqual([
      expect.stringMatching(/99\.0\.0 is not released.*draft/),
    ]);
    expect((await bundle(draftEntry, options, { root })).exports.table.get(0xac00)).toBe("H2");
    expect(keptIn(root)).toEqual([]);
    await expect(bundle(draftEntry, { ...options, lockfile: "frozen" }, { root })).rejects.toThrow(
      "A draft can't be locked",
    );
  });

  test("is not mirrored", async () => {
    for (const upstream of [
      { source: await redirecting() },
      { source: await listed() },
      { baseUrl: (await listing()).url },
    ]) {
      expect(await mirrored(upstream, NEXT)).toEqual({
        problems: [expect.stringContaining("draft")],
        stored: false,
        locked: false,
      });
    }
  });
});

describe("an empty file tree", () => {
  const TREE = `api/v1/versions/${V}/file-tree`;

  test.each([[[]], [[{ type: "directory", name: "emoji", path: "/emoji/", children: [] }]]])(
    "%j is refused, and asked for again",
    async (tree) => {
      const good = apiFiles({ [V]: { "LineBreak.txt": WHOLE } });
      const files = { ...good, [TREE]: json(tree) };
      const [{ url }, cacheDir] = [await serveFiles(files), tempDir()];
      const source = apiSource({ origin: url });
      const backend = source.bind({ root: cacheDir, cacheDir, offline: false });
      await expect(backend.listFiles(V, () => false)).rejects.toThrow("the file tree is empty");
      for (const upstream of [{ source }, { baseUrl: url }])
        expect((await mirrored(upstream)).problems).toEqual([expect.stringContaining("the file tree is empty")]);
      expect(readFiles(cacheDir)).toEqual({});
      Object.assign(files, good);
      expect(await backend.listFiles(V, () => false)).toHaveLength(1);
    },
  );

  test("that an earlier release cached is not believed", async () => {
    const [{ url }, cacheDir] = [await serveFiles(apiFiles({ [V]: { "LineBreak.txt": WHOLE } })), tempDir()];
    await new DownloadCache(cacheDir, new URL(url)).write(`${V}/file-tree.json`, { bytes: Buffer.from("[]") });
    const list = (offline) =>
      apiSource({ origin: url })
        .bind({ root: cacheDir, cacheDir, offline })
        .listFiles(V, () => false);
    await expect(list(true)).rejects.toMatchObject({ name: "OfflineError" });
    expect(await list(false)).toHaveLength(1);
  });
});

test("a mirror takes the security and IDNA files too", async () => {
  const beside = Object.fromEntries(Object.entries(ADD_ON_FILES).map(([path, text]) => [`${V}/${path}`, text]));
  const { url } = await serveFiles({ ...publicFiles(V, { "LineBreak.txt": WHOLE }), ...beside });
  const fs = MemoryFileSystemBackend();
  await (await createUCDStore({ fs, source: unicodeOrgSource({ baseUrl: url }) })).mirror({ versions: [V] });
  for (const [path, text] of Object.entries(beside)) expect(await fs.read(path)).toBe(text);
});

describe("with the default sources, where a version is vendored in part", () => {
  const range = (label) =>
    ["First", "Last"].map((end, at) => `${unicodeDataRow(`3D00${at}`, `<${label}, ${end}>`)}\n`).join("");
  const project = (label) =>
    tempDir({ ".ucd/18.0.0/UnicodeData.txt": range(label), ".ucd/18.0.0/NameAliases.txt": "0000;NUL;abbreviation\n" });
  const names = importing({ table: "18/Name" });

  test("Name takes DerivedName.txt from unicode.org if a range's label is unknown", async () => {
    const root = project("Seal Character");
    await expect(bundle(names, { cacheDir: "cache" }, { root })).rejects.toThrow("extracted/DerivedName.txt is needed");
    const cache = new DownloadCache(join(root, "cache"), new URL("https://www.unicode.org/Public/"));
    await cache.write("18.0.0/ucd/extracted/DerivedName.txt", {
      bytes: Buffer.from("3D000..3D001 ; SMALL SEAL CHARACTER-*\n"),
    });
    expect((await bundle(names, { cacheDir: "cache" }, { root })).exports.table.get(0x3d000)).toBe(
      "SMALL SEAL CHARACTER-3D000",
    );
  });

  test("Name does without it if every label is known", async () => {
    const { exports } = await bundle(names, {}, { root: project("CJK Ideograph Extension Z") });
    expect(exports.table.get(0x3d000)).toBe("CJK UNIFIED IDEOGRAPH-3D000");
  });
});
