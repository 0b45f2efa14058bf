import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterEach, describe, expect, test, vi } from "vitest";
import defaultExport, { embeddedSource, ucdPlugin } from "vite-plugin-ucd";
import { bundle, copyFixture, importing, runNode } from "../helpers/build.ts";
import { readFiles, tempDir } from "../helpers/files.ts";

const LINE_BREAK = importing({ table: "16.0.0/Line_Break" });
const COMMANDS = {
  vite: ["node_modules/vite/bin/vite.js", "build"],
  rolldown: ["node_modules/rolldown/bin/cli.mjs", "-c"],
};

afterEach(() => vi.unstubAllEnvs());

test.each(Object.keys(COMMANDS))("the example builds with %s, the same in any folder, cold or cached", (host) => {
  const [first, second] = [copyFixture("example"), copyFixture("example")];
  for (const root of [first, second, second]) runNode(root, ...COMMANDS[host]);
  expect(runNode(first, "dist/main.js")).toBe('AL ID true {"range":"0000..0008","value":"CM"}\n');
  const output = readFiles(join(first, "dist"));
  expect(Object.keys(output)).toEqual([
    expect.stringMatching(/^assets\/Line_Break-16\.0\.0-[\w-]{8}\.json$/),
    expect.stringMatching(/^assets\/Script-16\.0\.0-[\w-]{8}\.json$/),
    "main.js",
    "ucd/.ucd-store.lock",
    "ucd/16.0.0/snapshot.json",
    "ucd/manifest.json",
  ]);
  expect(readFiles(join(second, "dist"))).toEqual(output);
});

test("the emitted lock has the files behind the bundle, and a fixed date", async () => {
  const { files } = await bundle(LINE_BREAK);
  const snapshot = JSON.parse(files["ucd/16.0.0/snapshot.json"]);
  expect(Object.keys(snapshot.files)).toEqual(["LineBreak.txt", "PropertyAliases.txt", "PropertyValueAliases.txt"]);
  const bytes = await embeddedSource().backend.readBytes({ version: "16.0.0", path: "ucd/LineBreak.txt" });
  expect(snapshot.files["LineBreak.txt"]).toMatchObject({
    size: bytes.length,
    fileHash: `sha256:${createHash("sha256").update(bytes).digest("hex")}`,
  });
  expect(JSON.parse(files["ucd/.ucd-store.lock"])).toMatchObject({
    createdAt: "1970-01-01T00:00:00.000Z",
    versions: { "16.0.0": { fileCount: 3 } },
  });
  vi.stubEnv("SOURCE_DATE_EPOCH", "86400");
  expect((await bundle(LINE_BREAK)).files["ucd/.ucd-store.lock"]).toContain("1970-01-02T00:00:00.000Z");
});

test("Line_Break costs at most 3.3 kB gzipped, decoder included", async () => {
  const { files } = await bundle(
    'export { get } from "virtual:ucd/16.0.0/Line_Break";',
    {},
    { output: { minify: true } },
  );
  expect(gzipSync(files["entry.mjs"], { level: 9 }).length).toBeLessThanOrEqual(3300);
});

test("a build that imports nothing emits and writes nothing", async () => {
  const { files, root, events } = await bundle("export default 1;");
  expect([Object.keys(files), readdirSync(root), events]).toEqual([["entry.mjs"], ["dist", "entry.js"], []]);
});

test("a second build runs no route, unless there is no cache", async () => {
  const { root } = await bundle(LINE_BREAK);
  const { ran, events } = await bundle(LINE_BREAK, {}, { root });
  expect([ran, events[0].type, events.at(-1).type]).toEqual([[], "pipeline:start", "pipeline:end"]);
  expect((await bundle(LINE_BREAK, { cacheDir: false }, { root })).ran).toContain("Line_Break");
});

describe("a slip", () => {
  test.each([
    ["16.0.0/Line_Brake", 'Unicode 16.0.0 has no property "Line_Brake". Did you mean "Line_Break"?'],
    ["16.0.0/Script/Latni", 'Script of Unicode 16.0.0 has no value "Latni". Did you mean "Latin"'],
    ["16.0.0/Name/SPACE", "Name has no value sets"],
    ["16.1.0/Script", 'There is no Unicode 16.1.0. Did you mean "16.0.0"?'],
    ["16.0.o/Script", '"16.0.o" is not a Unicode version. Did you mean "16.0.0"?'],
    ["latest/Script", '"latest" is not a Unicode version. Name the version'],
    ["16.0.0/Script?values=lng", '?values is "short" or "long", not "lng"'],
    ["16.0.0/Script?raw", 'There is no query "?raw"'],
    ["16.0.0/routes/nope", 'There is no route "nope"'],
  ])("in the id %s", async (id, message) => {
    const building = bundle(importing({ table: id }));
    await expect(building).rejects.toThrow(`[vite-plugin-ucd] ${message}`);
    await expect(building).rejects.toThrow(/\n\s*imported by entry\.js/);
  });

  test("in a version that the options or the sources lack", async () => {
    await expect(bundle(importing({ table: "15.1/sc" }), { versions: ["16"] })).rejects.toThrow(
      /15\.1\.0 is not among.*"16\.0\.0"/,
    );
    await expect(bundle(importing({ table: "61.0.0/sc" }))).rejects.toThrow(/offline.*Did you mean "16\.0\.0"/s);
    await expect(bundle(importing({ table: "17.0.0/sc" }), { sources: [embeddedSource()] })).rejects.toThrow(
      /Scripts\.txt of Unicode 17\.0\.0.*embedded data, which is Unicode 16\.0\.0/s,
    );
    await expect(bundle(LINE_BREAK, { sources: ["vendro"] }, { root: tempDir() })).rejects.toThrow(
      "The source vendro doesn't exist",
    );
  });

  test.each([
    [{ lockFile: false }, 'There is no option "lockFile". Did you mean "lockfile"?'],
    [{ lockfile: "frozn" }, 'The option "lockfile" must be "update", "frozen" or false, not "frozn".'],
    [{ versions: ["sixteen"] }, 'The option "versions" must be'],
    [{ sources: "vendor" }, 'The option "sources" must be an array'],
    ["16.0.0", "The options must be an object"],
  ])("in the options %j", (options, message) => {
    expect(() => ucdPlugin(options)).toThrow(`[vite-plugin-ucd] ${message}`);
  });
});

test("the plugin is the default export too", () => {
  expect(defaultExport).toBe(ucdPlugin);
});
