import { describe, expect, onTestFinished, test, vi } from "vitest";
import { apiSource, unicodeOrgSource } from "vite-plugin-ucd";
import { HTTPFileSystemBackend } from "vite-plugin-ucd/fs";
import { createNodeUCDStore } from "vite-plugin-ucd/store";
import { serveFolder } from "../fs/support.ts";
import { bundle, importing } from "../helpers/build.ts";
import { readFiles, tempDir } from "../helpers/files.ts";
import { LINE_BREAK } from "../helpers/samples.ts";
import { serveFiles, startProxy } from "../helpers/server.ts";
import { apiFiles, publicFiles, zipOf } from "../helpers/upstream.ts";
import { lastingFaults, limitsFor, names, ok, passingFaults } from "./support.ts";

const V = "17.0.0";
const BODY = LINE_BREAK.replace("16.0.0", V);
const FILES = { "Blocks.txt": "0000..007F; Basic Latin\n", "LineBreak.txt": BODY };
const [API_PATH, PUBLIC_PATH, ZIP_PATH] = [
  `api/v1/files/${V}/ucd/LineBreak.txt`,
  `${V}/ucd/LineBreak.txt`,
  `${V}/ucd/UCD.zip`,
];
const BOMB = zipOf({ ...FILES, "Big.txt": "#".repeat(1_000_000) });

async function mirror(basePath, options) {
  return (await createNodeUCDStore({ basePath, ...options })).mirror({ versions: [V] });
}

async function build(root, source, id = `${V}/lb`) {
  return (await bundle(importing({ table: id }), { sources: [source], offline: false }, { root })).exports.table;
}

const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    ({ message }) => message,
  );
/** Whether a build left any file's content or hash behind. A note that a file is absent holds neither. */
const keptBy = (root) =>
  Object.entries(readFiles(root)).flatMap(([path, text]) =>
    /^\.ucd|\/downloads\//.test(path) && !text.startsWith("absent until") ? path : [],
  );

describe.each(lastingFaults(BODY))("%s", (fault, handler, message) => {
  const limits = limitsFor(fault);

  test("fails one file of a mirror, which the next run adds", async () => {
    const served = { ...apiFiles({ [V]: FILES }), [API_PATH]: handler };
    const [{ url }, basePath] = [await serveFiles(served), tempDir()];
    const { errors } = (await ok(mirror(basePath, { baseUrl: url, ...limits }))).versions.get(V);
    expect(errors).toMatchObject([{ name: "LineBreak.txt", reason: expect.stringMatching(message) }]);
    expect(errors[0].reason).toContain(`${url}/${API_PATH}`);
    expect(Object.keys(readFiles(basePath))).toEqual([".ucd-store.lock", `${V}/Blocks.txt`, `${V}/snapshot.json`]);
    expect(readFiles(basePath)[`${V}/snapshot.json`]).not.toContain("LineBreak");
    served[API_PATH] = BODY;
    expect(names((await ok(mirror(basePath, { baseUrl: url }))).versions.get(V).files.downloaded)).toEqual([
      "LineBreak.txt",
    ]);
  });

  test("of UCD.zip fails a mirror, which writes nothing", async () => {
    const [{ url }, basePath] = [await serveFiles({ [ZIP_PATH]: handler }), tempDir()];
    const { error } = await mirror(basePath, { source: unicodeOrgSource({ baseUrl: url, ...limits }) });
    expect(error.message).toMatch(message);
    expect(error.message).toContain(`${url}/${ZIP_PATH}`);
    expect(readFiles(basePath)).toEqual({});
  });

  test("fails a build, and leaves nothing in the cache or the lock", async () => {
    const served = { [PUBLIC_PATH]: handler };
    const [{ url }, root] = [await serveFiles(served), tempDir()];
    const text = await failure(build(root, unicodeOrgSource({ baseUrl: url, ...limits })));
    expect(text).toMatch(message);
    for (const part of [`${url}/${V}/ucd/`, "LineBreak.txt"]) expect(text).toContain(part);
    expect(keptBy(root)).toEqual([]);
    served[PUBLIC_PATH] = BODY;
    expect((await build(root, url)).get(0x41)).toBe("AL");
    expect(keptBy(root)).toHaveLength(4);
  });
});

test.each(passingFaults(BODY))("a mirror and a build get over %s", async (fault, handlerOf) => {
  const { url } = await serveFiles({
    ...apiFiles({ [V]: FILES }),
    [API_PATH]: await handlerOf(),
    [PUBLIC_PATH]: await handlerOf(),
  });
  const [limits, basePath] = [limitsFor(fault), tempDir()];
  await ok(mirror(basePath, { source: apiSource({ origin: url, ...limits }) }));
  expect(readFiles(basePath)[`${V}/LineBreak.txt`]).toBe(BODY);
  expect((await build(tempDir(), unicodeOrgSource({ baseUrl: url, ...limits }))).get(0x1f02c)).toBe("ID");
});

test("a mirror and a build go through a proxy, and name one that is down", async () => {
  const server = await serveFiles(publicFiles(V, FILES));
  const proxy = await startProxy(server.port);
  onTestFinished(() => vi.unstubAllEnvs());
  for (const [name, value] of Object.entries({ http_proxy: proxy.url, no_proxy: "", NO_PROXY: "" }))
    vi.stubEnv(name, value);
  const source = () => unicodeOrgSource({ baseUrl: server.url, retries: 0 });
  expect((await ok(mirror(tempDir(), { source: source() }))).summary.counts.success).toBe(2);
  expect((await build(tempDir(), source())).get(0x41)).toBe("AL");
  expect(proxy.paths().toSorted()).toEqual(
    server
      .paths()
      .map((path) => server.url + path)
      .toSorted(),
  );

  await proxy.close();
  const message = new RegExp(`${server.url}.*through the proxy ${proxy.url}.*Check HTTPS_PROXY`);
  expect((await mirror(tempDir(), { source: source() })).error.message).toMatch(message);
  expect(await failure(build(tempDir(), source()))).toMatch(message);
});

test.each([
  ["unpacks past the limit", BOMB, /unpacks to more than the limit.*Try again/],
  ["is cut short", BOMB.subarray(0, 200), /no whole zip archive.*Try again/],
])("a zip that %s fails a mirror and a build", async (_, zip, message) => {
  const { url } = await serveFiles({ [ZIP_PATH]: zip, [`${V}/ucd/Unihan.zip`]: zip });
  const [source, root] = [unicodeOrgSource({ baseUrl: url, maxBytes: 50_000 }), tempDir()];
  const texts = [
    (await mirror(`${root}/.ucd`, { source })).error.message,
    await failure(build(root, source, `${V}/kMandarin`)),
  ];
  for (const text of texts) expect(text).toMatch(new RegExp(`${url}/${V}/ucd/U\\w+\\.zip.*${message.source}`));
  expect(keptBy(root)).toEqual([]);
});

test.each(lastingFaults(BODY).filter(([fault]) => /403|HTML/.test(fault)))(
  "%s fails a build from the HTTP backend",
  async (_, handler, message) => {
    const { url } = await serveFolder(tempDir({ [PUBLIC_PATH]: BODY }), { [`/${PUBLIC_PATH}`]: handler });
    const root = tempDir();
    const text = await failure(build(root, HTTPFileSystemBackend({ baseUrl: url })));
    expect(text).toMatch(message);
    expect(text).toContain(`${url}/${PUBLIC_PATH}`);
    expect(keptBy(root)).toEqual([]);
  },
);
