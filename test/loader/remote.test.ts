import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import {
  CacheMissError,
  checkRemoteLocatorUpdates,
  clearRemoteSourceCache,
  ensureRemoteLocator,
  getRemoteSourceCacheStatus,
  listCachedSources,
  materializePipelineLocator,
  parsePipelineLocator,
  parseRemoteSourceUrl,
} from "../../src/entries/loader.ts";
import { readFiles, tempDir } from "../helpers/files.ts";
import { json, reply, reset, startServer } from "../helpers/server.ts";
import { startHost, tarball } from "./support.ts";

const [ONE, TWO] = ["1".repeat(40), "2".repeat(40)];
const ARCHIVES = {
  [ONE]: tarball({ "top/": { type: "Directory" }, "top/a.txt": "one", "top/src/old.txt": "old" }),
  [TWO]: tarball({ "top/a.txt": "two" }),
};
const locator = parsePipelineLocator("github://acme/tables");
const textIn = (folder, name = "a.txt") => readFileSync(join(folder, name), "utf8");

test.each([
  ["github", "/github/repos/acme/tables/commits/fix%2Fx", `/github/repos/acme/tables/tarball/${ONE}`],
  [
    "gitlab",
    "/gitlab/projects/acme%2Ftables/repository/commits/fix%2Fx",
    `/gitlab/projects/acme%2Ftables/repository/archive.tar.gz?sha=${ONE}`,
  ],
])("downloads from %s, once", async (provider, commitUrl, archiveUrl) => {
  const host = await startHost({ "fix/x": ONE }, ARCHIVES);
  const text = `${provider}://acme/tables?ref=fix/x`;
  const cacheDir = `${host.cache}/${provider}/acme/tables/fix%2Fx`;
  expect(await ensureRemoteLocator(text)).toMatchObject({
    success: true,
    updated: true,
    commitSha: ONE,
    cacheDir,
    issues: [],
  });
  expect(Object.keys(readFiles(cacheDir))).toEqual([".ucd-cache.json", "a.txt", "src/old.txt"]);
  expect(JSON.parse(textIn(cacheDir, ".ucd-cache.json"))).toEqual({
    source: provider,
    owner: "acme",
    repo: "tables",
    ref: "fix/x",
    commitSha: ONE,
    syncedAt: expect.stringMatching(/Z$/),
  });
  expect(await ensureRemoteLocator(text)).toMatchObject({ success: true, updated: false, previousSha: ONE });
  expect(host.paths()).toEqual([commitUrl, archiveUrl, commitUrl]);
});

test("parseRemoteSourceUrl gives only remote locators", () => {
  const texts = ["github://acme/tables", "./tables", "github://acme"];
  expect(texts.map((text) => parseRemoteSourceUrl(text))).toEqual([locator, null, null]);
});

test("the status of a ref says whether it is cached, and where", async () => {
  const host = await startHost({ HEAD: ONE }, ARCHIVES);
  const cacheDir = `${host.cache}/github/acme/tables/HEAD`;
  expect(await getRemoteSourceCacheStatus(locator)).toMatchObject({
    cached: false,
    commitSha: "",
    syncedAt: null,
    cacheDir,
  });
  await ensureRemoteLocator(locator);
  const { markerPath, ...status } = await getRemoteSourceCacheStatus(locator);
  expect(status).toMatchObject({
    cached: true,
    commitSha: ONE,
    syncedAt: JSON.parse(readFileSync(markerPath)).syncedAt,
  });
});

test("apiBaseUrl wins over the environment", async () => {
  const host = await startHost({ HEAD: ONE }, ARCHIVES);
  await ensureRemoteLocator(locator, { apiBaseUrl: `${host.url}/github/v3` });
  expect(host.paths()[0]).toBe("/github/v3/repos/acme/tables/commits/HEAD");
});

test("a ref that moves replaces its copy, and disturbs no project that pins a commit", async () => {
  const refs = { HEAD: ONE };
  const host = await startHost(refs, ARCHIVES);
  await ensureRemoteLocator(locator);
  refs.HEAD = TWO;
  expect(await checkRemoteLocatorUpdates(locator)).toMatchObject({ hasUpdate: true, currentSha: ONE, remoteSha: TWO });
  const moved = await ensureRemoteLocator(locator);
  expect(moved).toMatchObject({ updated: true, previousSha: ONE, newSha: TWO });
  expect(Object.keys(readFiles(moved.cacheDir))).toEqual([".ucd-cache.json", "a.txt"]);
  expect((await checkRemoteLocatorUpdates(locator)).hasUpdate).toBe(false);
  expect((await checkRemoteLocatorUpdates(locator, { commitSha: ONE })).hasUpdate).toBe(true);

  host.requests.length = 0;
  for (const [commitSha, text] of [
    [ONE, "one"],
    [TWO, "two"],
  ]) {
    const { cacheDir } = await ensureRemoteLocator(locator, { commitSha });
    expect(textIn(cacheDir)).toBe(text);
    expect(await materializePipelineLocator(locator, { commitSha })).toMatchObject({
      repositoryPath: cacheDir,
      commitSha,
    });
  }
  expect(host.requests).toEqual([]);
});

test("a pinned commit is downloaded without asking for the ref, and force repairs a copy", async () => {
  const host = await startHost({ HEAD: TWO }, ARCHIVES);
  const { cacheDir } = await ensureRemoteLocator(locator, { commitSha: ONE });
  expect(host.paths()).toEqual([`/github/repos/acme/tables/tarball/${ONE}`]);
  writeFileSync(join(cacheDir, "a.txt"), "edited");
  await ensureRemoteLocator(locator, { commitSha: ONE, force: true });
  expect(textIn(cacheDir)).toBe("one");
});

test("a pin is served from its ref's copy where the commit has none", async () => {
  const host = await startHost({ HEAD: ONE }, ARCHIVES);
  const { cacheDir } = await ensureRemoteLocator(locator);
  rmSync(join(cacheDir, "../.commits"), { recursive: true });
  expect((await materializePipelineLocator(locator, { commitSha: ONE })).repositoryPath).toBe(cacheDir);
  expect(textIn((await ensureRemoteLocator(locator, { commitSha: ONE, offline: true })).cacheDir)).toBe("one");
  expect(host.requests).toHaveLength(2);
});

test("syncs at once leave one whole copy", async () => {
  const host = await startHost({ HEAD: ONE }, ARCHIVES);
  const results = await Promise.all(Array.from({ length: 6 }, () => ensureRemoteLocator(locator)));
  expect(results.flatMap(({ issues }) => issues)).toEqual([]);
  expect(textIn(results[0].cacheDir)).toBe("one");
  expect(readdirSync(`${host.cache}/github/acme/tables`)).toEqual([".commits", "HEAD"]);
});

test("offline and materialize make no request, and report CACHE_MISS", async () => {
  const host = await startHost({ HEAD: ONE }, ARCHIVES);
  const miss = { issues: [{ code: "CACHE_MISS", scope: "repository", cause: expect.any(CacheMissError) }] };
  expect(await ensureRemoteLocator(locator, { offline: true })).toMatchObject(miss);
  expect(await materializePipelineLocator(locator)).toMatchObject(miss);
  expect(host.requests).toEqual([]);
  const { cacheDir } = await ensureRemoteLocator(locator);
  expect(await ensureRemoteLocator(locator, { offline: true })).toMatchObject({ success: true, commitSha: ONE });
  expect(await ensureRemoteLocator(locator, { offline: true, commitSha: TWO })).toMatchObject(miss);
  writeFileSync(join(cacheDir, ".ucd-cache.json"), "{");
  expect(await materializePipelineLocator(locator)).toMatchObject(miss);
  expect(host.requests).toHaveLength(2);
  expect(await ensureRemoteLocator(locator)).toMatchObject({ success: true, updated: true });
});

test.each([
  ["an unknown ref", undefined, undefined, "REF_RESOLUTION_FAILED", /404.*set GITHUB_TOKEN/],
  ["a page for a commit", reply(200, "<html>"), undefined, "REF_RESOLUTION_FAILED", /names no commit/],
  ["a path for a commit", json({ sha: "../x" }), undefined, "REF_RESOLUTION_FAILED", /names no commit/],
  ["a failing server", TWO, reply(503), "DOWNLOAD_FAILED", /503/],
  ["a reset", TWO, reset(ARCHIVES[TWO]), "DOWNLOAD_FAILED", /Cannot download/],
  ["a page for an archive", TWO, reply(200, "<html>"), "DOWNLOAD_FAILED", /not a whole \.tar\.gz/],
  ["a cut archive", TWO, ARCHIVES[TWO].subarray(0, 50), "DOWNLOAD_FAILED", /not a whole \.tar\.gz/],
  ["an empty archive", TWO, tarball({ "top/": { type: "Directory" } }), "DOWNLOAD_FAILED", /no files/],
  ["an entry that climbs", TWO, tarball({ "top/a.txt": "x", "top/../../x": "x" }), "DOWNLOAD_FAILED", /leads out/],
  [
    "a hard link that climbs",
    TWO,
    tarball({ "top/x": { type: "Link", linkpath: "../x" } }),
    "DOWNLOAD_FAILED",
    /leads out/,
  ],
])("%s leaves the old copy whole", async (_name, ref, archive, code, message) => {
  const refs = { HEAD: ONE };
  const host = await startHost(refs, { ...ARCHIVES, [TWO]: archive });
  await ensureRemoteLocator(locator);
  const before = readFiles(host.config);
  refs.HEAD = ref;
  const result = await ensureRemoteLocator(locator, { retries: 0 });
  expect(result).toMatchObject({
    success: false,
    previousSha: ONE,
    issues: [{ code, message: expect.stringMatching(message) }],
  });
  expect(readFiles(host.config)).toEqual(before);
});

test("links stay only if they lead inside, and nothing is written through one", async () => {
  const outside = tempDir({ "secret.txt": "secret" });
  const link = (linkpath) => ({ type: "SymbolicLink", linkpath });
  const archive = tarball({
    "top/a.txt": "one",
    "top/src/same": link("../a.txt"),
    "top/hard": { type: "Link", linkpath: "top/a.txt" },
    "top/absolute": link(outside),
    "top/here": link("."),
    "top/up": link("here/.."),
    "top/through": link(outside),
    "top/through/secret.txt": "overwritten",
    "top/.ucd-cache.json": link(join(outside, "secret.txt")),
  });
  await startHost({ HEAD: ONE }, { [ONE]: archive });
  const { cacheDir } = await ensureRemoteLocator(locator);
  expect(readdirSync(cacheDir)).toEqual([".ucd-cache.json", "a.txt", "hard", "here", "src", "through"]);
  expect([textIn(cacheDir, "src/same"), textIn(cacheDir, "hard")]).toEqual(["one", "one"]);
  expect(readFiles(outside)).toEqual({ "secret.txt": "secret" });
});

test("locators built by hand and pins are checked before any request", async () => {
  const host = await startHost({ HEAD: ONE }, ARCHIVES);
  const results = [
    await ensureRemoteLocator({ ...locator, ref: "../../x" }),
    await ensureRemoteLocator(locator, { commitSha: "../x" }),
    await ensureRemoteLocator("./local"),
    await checkRemoteLocatorUpdates({ ...locator, owner: ".." }),
    await materializePipelineLocator({ ...locator, path: "../x" }),
  ];
  for (const { issues } of results) expect(issues).toMatchObject([{ code: "INVALID_LOCATOR", scope: "locator" }]);
  await expect(clearRemoteSourceCache({ ...locator, repo: ".." })).rejects.toThrow("no valid name");
  expect(host.requests).toEqual([]);
});

test.each(["github", "gitlab"])("the %s token goes to the API alone, and into no message or file", async (provider) => {
  const storage = await startServer(reply(200, ARCHIVES[ONE]));
  const refs = { HEAD: ONE, echo: json({ message: `bad token ${provider}-secret` }, 401) };
  const host = await startHost(refs, { [ONE]: reply(302, "", { location: storage.url }) });
  vi.stubEnv("GITHUB_TOKEN", "github-secret");
  vi.stubEnv("GITLAB_TOKEN", "gitlab-secret");
  expect((await ensureRemoteLocator(`${provider}://acme/tables`)).success).toBe(true);
  expect(host.requests.map(({ headers }) => headers.authorization)).toEqual(Array(2).fill(`Bearer ${provider}-secret`));
  const { error } = await ensureRemoteLocator(`${provider}://acme/tables?ref=echo`);
  expect(error.message).toContain("bad token ***");
  expect(storage.requests).toHaveLength(1);
  expect(JSON.stringify([storage.requests, readFiles(host.config), error.stack, error.cause?.stack])).not.toContain(
    "secret",
  );
});

test("materializes files and folders, local and remote", async () => {
  await startHost({ HEAD: ONE }, ARCHIVES);
  const { cacheDir } = await ensureRemoteLocator(locator);
  const src = join(cacheDir, "src");
  const file = { repositoryPath: src, filePath: join(src, "old.txt"), relativePath: "old.txt", issues: [] };
  expect(await materializePipelineLocator("src/old.txt", { root: cacheDir })).toEqual(file);
  expect(await materializePipelineLocator({ kind: "local", path: src })).toEqual({ repositoryPath: src, issues: [] });
  expect(await materializePipelineLocator({ ...locator, path: "src/old.txt" })).toMatchObject({
    ...file,
    commitSha: ONE,
  });
  expect(await materializePipelineLocator({ ...locator, path: "src" })).toMatchObject({ repositoryPath: src });
  for (const missing of [join(src, "nothing"), { ...locator, path: "nothing" }]) {
    const { issues } = await materializePipelineLocator(missing);
    expect(issues).toMatchObject([{ code: "MATERIALIZE_FAILED", message: expect.stringContaining("nothing") }]);
  }
  symlinkSync(tempDir(), join(cacheDir, "out"));
  expect((await materializePipelineLocator({ ...locator, path: "out" })).issues[0].code).toBe("INVALID_LOCATOR");
});

test("lists and clears the cache", async () => {
  const host = await startHost({ HEAD: ONE, main: ONE }, ARCHIVES);
  const listed = async () => (await listCachedSources()).map(({ source, owner, ref }) => `${source} ${owner} ${ref}`);
  expect(await listed()).toEqual([]);
  await ensureRemoteLocator(locator);
  await ensureRemoteLocator({ ...locator, ref: "main" });
  await ensureRemoteLocator(locator, { commitSha: TWO });
  await ensureRemoteLocator("gitlab://acme/text/tables");
  expect(await listed()).toEqual([
    "github acme HEAD",
    "github acme main",
    `github acme ${TWO}`,
    "gitlab acme/text HEAD",
  ]);

  expect([await clearRemoteSourceCache(locator), await clearRemoteSourceCache(locator)]).toEqual([true, false]);
  await clearRemoteSourceCache({ ...locator, ref: "main" });
  expect(await listed()).toEqual([`github acme ${TWO}`, "gitlab acme/text HEAD"]);
  await clearRemoteSourceCache({ provider: "github", owner: "acme", repo: "tables" });
  expect(await listed()).toEqual(["gitlab acme/text HEAD"]);
  writeFileSync(join(host.cache, "notes.txt"), "");
  await clearRemoteSourceCache();
  expect(await listed()).toEqual([]);
  expect(existsSync(join(host.cache, "notes.txt"))).toBe(true);
});
