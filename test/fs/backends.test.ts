import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import * as fs from "vite-plugin-ucd/fs";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { json, reply, startServer } from "../helpers/server.ts";
import { FolderBridge, serveFolder } from "./support.ts";

const READS = {
  read: () => "",
  readBytes: () => new Uint8Array(),
  list: () => [],
  exists: () => true,
  stat: () => ({}),
};

describe("defineBackend", () => {
  test("checks options, infers features, and gives each backend a state of its own", async () => {
    const create = fs.defineBackend({
      meta: { name: "Counter" },
      optionsSchema: z.object({ step: z.number().default(1) }),
      state: { count: 0 },
      setup: ({ options, state }) => ({ ...READS, read: () => String((state.count += options.step)), mkdir() {} }),
    });
    const [one, five] = [create(), create({ step: 5 })];
    expect([await one.read(""), await five.read(""), await one.read("")]).toEqual(["1", "5", "2"]);
    expect(one).toMatchObject({ meta: { name: "Counter" }, features: new Set(["mkdir"]) });
    expect(() => create({ step: "5" })).toThrow(/^Invalid options for Counter: step: /);
  });

  test("gives setup the options as fields too, below its own three", async () => {
    const given = [];
    const create = fs.defineBackend({
      meta: { name: "Rooted" },
      optionsSchema: z.looseObject({ root: z.string().default("/default") }),
      state: { count: 0 },
      setup: (options) => (given.push(options), { ...READS, read: () => options.root }),
    });
    expect([await create().read(""), await create({ root: "/r" }).read("")]).toEqual(["/default", "/r"]);
    const options = { root: "/r", options: 1, state: 2, resolveSafePath: 3 };
    create(options);
    expect(given[2]).toEqual({ root: "/r", options, state: { count: 0 }, resolveSafePath: fs.resolveSafePath });
  });

  test("tells the error hook both paths of a failed copy", async () => {
    const backend = fs.MemoryFileSystemBackend();
    const failures = [];
    backend.hook("error", (payload) => failures.push(payload));
    const error = expect.any(fs.BackendFileNotFound);
    await expect(backend.copy("a", "b")).rejects.toEqual(error);
    await expect(backend.read("a")).rejects.toEqual(error);
    expect(failures).toStrictEqual([
      { op: "copy", path: "a", sourcePath: "a", destinationPath: "b", error },
      { op: "read", path: "a", error },
    ]);
  });

  test.each([
    ["a setup that throws", fs.defineBackend({ meta: { name: "B" }, setup: () => null.x }), "Could not set up B"],
    [
      "missing operations",
      fs.defineBackend({ meta: { name: "B" }, setup: () => ({ ...READS, stat: 1 }) }),
      "return stat",
    ],
    ["no base", () => fs.NodeFileSystemBackend(), "basePath: expected a folder's path"],
    ["a base of spaces", () => fs.NodeFileSystemBackend({ basePath: "  " }), "basePath: expected a folder's path"],
    ["a misspelt option", () => fs.MemoryFileSystemBackend({ file: {} }), 'there is no option "file"'],
    ["another scheme", () => fs.HTTPFileSystemBackend({ baseUrl: "ftp://127.0.0.1" }), "expected an http or https URL"],
  ])("reports %s", (_, create, message) => {
    expect(() => create()).toThrow(fs.BackendSetupError);
    expect(() => create()).toThrow(message);
  });
});

test("a bridge answers to the older names", async () => {
  const bridge = FolderBridge({ basePath: tempDir({ "d/a.txt": "a" }) });
  const calls = [];
  for (const name of ["listdir:before", "rm:after"]) bridge.hook(name, ({ path }) => calls.push(`${name} ${path}`));
  expect(await bridge.listdir("/", true)).toMatchObject([{ path: "/d/", children: [{ path: "/d/a.txt" }] }]);
  await bridge.rm("d/a.txt");
  expect(calls).toEqual(["listdir:before /", "rm:after d/a.txt"]);
  expect(fs.hasCapability(bridge, ["write", "rm"])).toBe(true);

  const readOnly = fs.defineFileSystemBridge({ meta: { name: "R" }, setup: () => ({ ...READS, listdir: () => [] }) })();
  expect(readOnly.optionalCapabilities).toEqual({ write: false, mkdir: false, rm: false });
  expect(() => fs.assertCapability(readOnly, "rm")).toThrow('R does not support "rm"');
  await expect(readOnly.write("a", "")).rejects.toThrow(fs.BridgeUnsupportedOperation);
});

test("a bridge's write gets the encoding, and bytes as they are", async () => {
  const written = [];
  const setup = () => ({ ...READS, listdir: () => [], write: (...args) => void written.push(args) });
  const bridge = fs.defineFileSystemBridge({ meta: { name: "W" }, setup })();
  const bytes = Uint8Array.of(0x68, 0x69);
  await bridge.write("a", "6869", "hex");
  await bridge.write("b", bytes);
  expect(written).toStrictEqual([
    ["a", "6869", "hex"],
    ["b", bytes],
  ]);
  expect(written[1][1]).toBe(bytes);
});

test("isHttpBackend goes by the kind of backend, not by its name", () => {
  const http = fs.HTTPFileSystemBackend({ baseUrl: "http://127.0.0.1" });
  const namesake = fs.defineBackend({ meta: http.meta, setup: () => READS })();
  const backends = [http, { ...http }, namesake, fs.MemoryFileSystemBackend()];
  expect(backends.map(fs.isHttpBackend)).toEqual([true, true, false, false]);
});

describe("the Node backend", () => {
  test("makes its folder with the first write, and leaves no other file", async () => {
    const root = tempDir();
    const backend = fs.NodeFileSystemBackend({ basePath: pathToFileURL(join(root, "new/base")) });
    expect([await backend.exists("/"), readdirSync(root)]).toEqual([false, []]);
    await Promise.all(["1", "2", "3"].map((text) => backend.write("a.txt", text.repeat(100_000))));
    expect(readFiles(root)).toEqual({ "new/base/a.txt": expect.stringMatching(/^(.)\1{99999}$/) });
  });

  test.each(["d", "my%20d"])("takes a path that spells out its base %s as resolveSafePath does", async (name) => {
    const base = join(tempDir(), name);
    const backend = fs.NodeFileSystemBackend({ basePath: base });
    await backend.write(join(base, "a.txt"), "a");
    await backend.mkdir(join(base, "sub"));
    await backend.copy(join(base, "a.txt"), join(base, "sub"));
    expect(readFiles(base)).toEqual({ "a.txt": "a", "sub/a.txt": "a" });
    expect((await backend.list(base)).map(({ path }) => path)).toEqual(["/a.txt", "/sub/"]);
    await backend.remove(join(base, "a.txt"));
    expect([await backend.exists(join(base, "a.txt")), await backend.read(join(base, "sub/a.txt"))]).toEqual([
      false,
      "a",
    ]);
    await expect(backend.write(`${base}/../a.txt`, "")).rejects.toThrow(fs.PathTraversalError);
    await expect(backend.remove(base, { recursive: true })).rejects.toThrow("can't be removed");
  });

  test("still finds what lies below the base's own names, and lists it by paths that lead to it", async () => {
    const base = tempDir();
    const [backend, path] = [fs.NodeFileSystemBackend({ basePath: base }), join(base, "a.txt")];
    writeFiles(join(base, base), { "a.txt": "old" });
    expect([await backend.read(path), (await backend.stat(path)).size]).toEqual(["old", 3]);
    await backend.write(path, "new");
    const texts = async (folder) => {
      const read = (entry) => (entry.type === "file" ? backend.read(entry.path) : texts(entry.path));
      return (await Promise.all((await backend.list(folder)).map(read))).flat();
    };
    expect([await backend.read(path), (await texts("/")).toSorted()]).toEqual(["new", ["new", "old"]]);
  });

  test("follows links inside its base, and none out of it", async () => {
    const root = tempDir({ "base/a.txt": "in", "outside/secret.txt": "out" });
    const links = {
      inner: "a.txt",
      out: "../outside",
      "out.txt": "../outside/secret.txt",
      dangling: "../outside/new.txt",
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, "base", name));
    symlinkSync("base", join(root, "alias"));
    const backend = fs.NodeFileSystemBackend({ basePath: join(root, "alias") });

    expect(await backend.read("inner")).toBe("in");
    expect((await backend.list("/", { recursive: true })).map(({ name }) => name)).toEqual(["a.txt", "inner"]);
    for (const op of ["read", "stat", "list", "write", "mkdir", "copy"]) {
      for (const path of ["out.txt", "out/secret.txt", "out/new"]) {
        await expect(backend[op](path, "x"), `${op} ${path}`).rejects.toThrow(fs.PathTraversalError);
      }
    }
    await expect(backend.remove("out/secret.txt")).rejects.toThrow(fs.PathTraversalError);
    expect(await backend.exists("out.txt")).toBe(false);
    await backend.write("dangling", "x");
    await backend.remove("out", { recursive: true });
    expect(readFiles(join(root, "outside"))).toEqual({ "secret.txt": "out" });
  });
});

describe("the HTTP backend", () => {
  const open = (server) => fs.HTTPFileSystemBackend({ baseUrl: server.url, retries: 0 });

  test.each([403, 500])("takes %i for an error, never for an empty listing or a missing file", async (status) => {
    const server = await serveFolder(tempDir({ "d/a.txt": "" }), { "/d/": reply(status), "/d/a.txt": reply(status) });
    const backend = open(server);
    for (const attempt of [
      () => backend.list("/", { recursive: true }),
      () => backend.read("d/a.txt"),
      () => backend.stat("d/a.txt"),
    ]) {
      await expect(attempt()).rejects.toMatchObject({
        name: "BackendError",
        message: expect.stringMatching(`${server.url}/d/.*${status}`),
      });
    }
    expect(await backend.exists("d/a.txt")).toBe(false);
  });

  test.each(["..", "../x", "a/b", "a\\b", "%2e%2e", "%2e%2e%2fx", "", ".", "a\0"])(
    "refuses an entry named %j",
    async (name) => {
      const server = await startServer(json([{ type: "directory", name }]));
      await expect(open(server).list("d/", { recursive: true })).rejects.toThrow("which leads elsewhere");
      expect(server.paths()).toEqual(["/d/"]);
    },
  );

  test("refuses a page in a listing's place, and a tree without end", async () => {
    await expect(open(await startServer(reply(200, "<html>"))).list("/")).rejects.toThrow("is no JSON array");
    const endless = await startServer(json([{ type: "directory", name: "again" }]));
    await expect(open(endless).list("/", { recursive: true })).rejects.toThrow("no end");
  });
});
