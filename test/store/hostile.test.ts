import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { directorySource, unicodeOrgSource } from "vite-plugin-ucd";
import { createNodeUCDStore, LockfileInvalidError } from "vite-plugin-ucd/store";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { json, reply, serveFiles, startServer } from "../helpers/server.ts";
import { apiFiles, zipOf } from "../helpers/upstream.ts";
import { LOCK, names, ok } from "./support.ts";

const V = "17.0.0";
const WHOLE = [LOCK, `${V}/Good.txt`, `${V}/snapshot.json`].map((path) => `a/b/store/${path}`);
const CLIMBING = [
  "../../Evil.txt",
  "x/../../../Evil.txt",
  "..\\..\\Evil.txt",
  "%2e%2e/%2e%2e/Evil.txt",
  "%252e%252e%252f%252e%252e%252fEvil.txt",
  `../${LOCK}`,
  "C:/Evil.txt",
  "Evil\0.txt",
];

/** A store deep enough in its temporary folder that whatever escaped would be seen. */
async function open(options = { source: directorySource(tempDir({ "Good.txt": "good" })) }) {
  const root = tempDir();
  const basePath = join(root, "a/b/store");
  return { root, basePath, store: await createNodeUCDStore({ basePath, ...options }) };
}

test("entries of a listing that lead elsewhere fail, and are never requested", async () => {
  const tree = ["Good.txt", ...CLIMBING, "snapshot.json", "SNAPSHOT.JSON", "__proto__"].map((name) => ({
    type: "file",
    name,
    path: "/../x",
  }));
  tree.push({ type: "directory", name: "..", path: "/", children: [{ type: "file", name: "Evil.txt", path: "/" }] });
  const server = await startServer((request, response) =>
    (/file-tree/.test(request.url) ? json(tree) : reply(/files/.test(request.url) ? 200 : 404, "good"))(
      request,
      response,
    ),
  );
  const { root, store } = await open({ baseUrl: server.url });
  const report = (await ok(store.mirror({ versions: [V], filters: { disableDefaultExclusions: true } }))).versions.get(
    V,
  );
  expect(names(report.files.downloaded)).toEqual(["Good.txt"]);
  expect(report.errors.length).toBeGreaterThanOrEqual(CLIMBING.length);
  for (const { reason } of report.errors) expect(reason).toContain("no path inside a store");
  expect(server.paths().filter((path) => path.includes("/files/"))).toEqual([`/api/v1/files/${V}/ucd/Good.txt`]);
  expect(Object.keys(readFiles(root))).toEqual(WHOLE);
});

test("a listed file that Windows would take for a device fails, on every platform", async () => {
  const files = { "Good.txt": "good", "NUL.txt": "x", "aux/A.txt": "x" };
  const { root, store } = await open({ baseUrl: (await serveFiles(apiFiles({ [V]: files }))).url });
  const { errors } = (await ok(store.mirror({ versions: [V] }))).versions.get(V);
  const reason = expect.stringContaining("names a device");
  expect(errors).toMatchObject([
    { name: "NUL.txt", reason },
    { name: "aux/A.txt", reason },
  ]);
  expect(Object.keys(readFiles(root))).toEqual(WHOLE);
});

test.each(CLIMBING)("an archive with the entry %j is refused", async (name) => {
  const server = await serveFiles({ [`${V}/ucd/UCD.zip`]: zipOf({ "Good.txt": "good", [name]: "evil" }) });
  const { root, store } = await open({ source: unicodeOrgSource({ baseUrl: server.url }) });
  expect((await store.mirror({ versions: [V] })).error.message).toMatch(/UCD\.zip.*leads out of it/);
  expect(readFiles(root)).toEqual({});
});

test.each(CLIMBING)("a snapshot that lists %j is invalid", async (name) => {
  const { root, basePath, store } = await open();
  await ok(store.mirror({ versions: [V] }));
  const path = `${V}/snapshot.json`;
  writeFiles(basePath, {
    [path]: readFiles(basePath)[path].replace('"Good.txt"', JSON.stringify(name)),
    "../Evil.txt": "theirs",
  });
  const before = readFiles(root);
  for (const result of [
    await store.mirror(),
    await store.verify(),
    await store.sync({ cleanOrphaned: true, removeUnavailable: true }),
  ]) {
    expect(result.error).toBeInstanceOf(LockfileInvalidError);
  }
  expect(readFiles(root)).toEqual(before);
});

test.each(["../x", "17.0.0/../..", "/17.0.0", "17.0.0\n", "%2e%2e", "constructor"])(
  "the version %j is refused from every side",
  async (version) => {
    const { root, basePath, store } = await open();
    await expect(open({ versions: [version] })).rejects.toThrow("expected a version");
    for (const result of [
      await store.mirror({ versions: [version] }),
      await store.sync({ versions: [version], cleanOrphaned: true }),
      await store.files.get(version, "Good.txt", { allowApi: true }),
      await store.compare({ from: version, to: version }),
    ]) {
      expect(result.error.message).toMatch(/expected a version|The store has no Unicode/);
    }
    await ok(store.mirror({ versions: [V] }));
    writeFiles(basePath, { [LOCK]: readFiles(basePath)[LOCK].replace(`"${V}"`, JSON.stringify(version)) });
    await expect(createNodeUCDStore({ basePath })).rejects.toThrow(LockfileInvalidError);
    expect(Object.keys(readFiles(root))).toEqual(WHOLE);
  },
);

test("a lockfile can't move a snapshot elsewhere", async () => {
  const { root, basePath, store } = await open();
  await ok(store.mirror({ versions: [V] }));
  writeFiles(basePath, {
    [LOCK]: readFiles(basePath)
      [LOCK].replace(`${V}/snapshot.json`, "../Evil.json")
      .replace('"fileCount": 1', '"fileCount": 2'),
  });
  await ok(store.sync({ force: true }));
  expect(Object.keys(readFiles(root))).toEqual(WHOLE);
});

test("nothing is written through a link that leads out of the store", async () => {
  const { root, basePath, store } = await open({
    source: directorySource(tempDir({ "Good.txt": "good", "sub/New.txt": "new" })),
  });
  writeFiles(root, { "outside/Kept.txt": "kept", [`a/b/store/${V}/.keep`]: "" });
  symlinkSync(join(root, "outside"), join(basePath, V, "sub"));
  const { errors } = (await ok(store.mirror({ versions: [V] }))).versions.get(V);
  expect(errors).toMatchObject([{ name: "sub/New.txt", reason: expect.stringContaining("leads out") }]);
  expect(readFiles(join(root, "outside"))).toEqual({ "Kept.txt": "kept" });
});

test("cleanOrphaned deletes unlocked data files of locked versions, and nothing else", async () => {
  const { root, basePath, store } = await open();
  await ok(store.mirror({ versions: [V] }));
  const others = [
    "README.md",
    "pipelines.json",
    `inputs/mine/${LOCK}`,
    `inputs/mine/${V}/snapshot.json`,
    "15.0.0/Mine.txt",
    `${V}/.gitattributes`,
    `${V}/.git/HEAD`,
    `${V}/ucd/Theirs.txt`,
    "../Outside.txt",
  ];
  writeFiles(basePath, Object.fromEntries(others.map((path) => [path, "kept"])));
  symlinkSync(join(basePath, ".."), join(basePath, V, "out"));
  symlinkSync(join(basePath, "15.0.0"), join(basePath, V, "in"));
  writeFiles(basePath, { [`${V}/Stray.txt`]: "", [`${V}/sub/Stray.txt`]: "" });

  expect((await ok(store.sync())).removedFiles.size).toBe(0);
  expect(names((await ok(store.sync({ cleanOrphaned: true }))).removedFiles.get(V))).toEqual([
    "Stray.txt",
    "sub/Stray.txt",
  ]);
  expect(Object.keys(readFiles(root)).toSorted()).toEqual(
    [...WHOLE, ...others.map((path) => join("a/b/store", path))].toSorted(),
  );
});
