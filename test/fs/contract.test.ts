import { describe, expect, test } from "vitest";
import * as fs from "vite-plugin-ucd/fs";
import { tempDir } from "../helpers/files.ts";
import { FolderBridge, serveFolder } from "./support.ts";

const FILES = { "a.txt": "© ä\n", "dir/b c#?.txt": "b", "dir/list.json": "[]", "dir/sub/empty.txt": "" };
const ALL = ["write", "mkdir", "remove", "copy"];
const file = (path) => ({ type: "file", name: path.split("/").at(-1), path });
const folder = (path, children = []) => ({ type: "directory", name: path.split("/").at(-2), path, children });

const BACKENDS = [
  ["Node", ALL, (files) => fs.NodeFileSystemBackend({ basePath: tempDir(files) })],
  ["memory", ALL, (files) => fs.MemoryFileSystemBackend({ files })],
  ["bridge", ["write", "mkdir", "remove"], (files) => FolderBridge({ basePath: tempDir(files) })],
  [
    "HTTP",
    [],
    async (files) => {
      const below = Object.fromEntries(Object.entries(files).map(([path, data]) => [`base/${path}`, data]));
      return fs.HTTPFileSystemBackend({ baseUrl: `${(await serveFolder(tempDir(below))).url}/base` });
    },
  ],
];

describe.each(BACKENDS)("the %s backend", (kind, features, create) => {
  const open = async () => create(FILES);

  test("reads a file by any spelling of its path", async () => {
    const backend = await open();
    for (const path of ["a.txt", "/a.txt", "./a.txt", "dir/../a.txt", "%2Fa.txt"]) {
      expect(await backend.read(path)).toBe("© ä\n");
    }
    expect(await backend.readBytes("a.txt")).toEqual(new TextEncoder().encode("© ä\n"));
    for (const [path, text] of Object.entries(FILES)) expect(await backend.read(path)).toBe(text);
  });

  test("lists, sorted, with paths from its root", async () => {
    const backend = await open();
    expect(await backend.list("/")).toEqual([file("/a.txt"), folder("/dir/")]);
    expect(await backend.list("")).toEqual(await backend.list("."));
    const inner = [file("/dir/b c#?.txt"), file("/dir/list.json"), folder("/dir/sub/", [file("/dir/sub/empty.txt")])];
    expect(await backend.list("dir", { recursive: true })).toEqual(inner);
    expect(await backend.list("/", { recursive: true })).toEqual([file("/a.txt"), folder("/dir/", inner)]);
  });

  test("tells what a path is", async () => {
    const backend = await open();
    expect(await backend.stat("a.txt")).toMatchObject({ type: "file", size: 6 });
    expect(await backend.stat("dir/sub/empty.txt")).toMatchObject({ type: "file", size: 0 });
    for (const path of ["/", "dir", "/dir/sub/"]) expect((await backend.stat(path)).type).toBe("directory");
    expect((await backend.stat("a.txt")).mtime).toEqual(kind === "bridge" ? undefined : expect.any(Date));
    const paths = ["a.txt", "dir", "/", "none", "a.txt/x"];
    expect(await Promise.all(paths.map(backend.exists))).toEqual([true, true, true, false, false]);
  });

  test.each(["read", "readBytes", "list", "stat"])("%s names a missing path", async (op) => {
    const backend = await open();
    for (const path of ["none", "none/deeper", "a.txt/x"]) {
      const error = await backend[op](path).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(fs.BackendFileNotFound);
      expect(error).toBeInstanceOf(fs.BackendError);
      expect(error.path).toBe(path);
    }
  });

  test("doesn't mistake a file for a directory, or the other way round", async () => {
    const backend = await open();
    await expect(backend.read("dir")).rejects.toThrow(fs.BackendEntryIsDirectory);
    await expect(backend.readBytes("dir/")).rejects.toThrow(fs.BackendEntryIsDirectory);
    await expect(backend.list("a.txt")).rejects.toThrow(fs.BackendEntryIsFile);
    await expect(backend.list("dir/list.json")).rejects.toThrow(fs.BackendEntryIsFile);
  });

  test("refuses a path that leads out", async () => {
    const backend = await open();
    for (const op of ["read", "readBytes", "list", "stat", "exists", ...features]) {
      for (const path of ["../a.txt", "dir/%252e%252e/..\\a.txt"]) {
        await expect(backend[op](path, "x"), op).rejects.toThrow(fs.PathTraversalError);
      }
    }
  });

  test("has its features, and refuses the others", async () => {
    const backend = await open();
    expect([...backend.features]).toEqual(features);
    expect(fs.hasFeature(backend, features)).toBe(true);
    fs.assertFeature(backend, features);
    for (const feature of ALL.filter((name) => !features.includes(name))) {
      expect(fs.hasFeature(backend, feature)).toBe(false);
      expect(() => fs.assertFeature(backend, feature)).toThrow(fs.BackendUnsupportedOperation);
      await expect(backend[feature]("a.txt", "b")).rejects.toThrow(fs.BackendUnsupportedOperation);
    }
  });

  test("calls hooks around each operation, and on an error", async () => {
    const backend = await open();
    const calls = [];
    const names = ["read:before", "read:after", "list:before", "list:after", "error"];
    const stops = names.map((name) => backend.hook(name, (payload) => calls.push([name, payload])));
    await backend.read("a.txt");
    const entries = await backend.list("dir", { recursive: true });
    const error = await backend.read("none").catch((thrown) => thrown);
    for (const stop of stops) stop();
    await backend.read("a.txt");
    expect(calls).toEqual([
      ["read:before", { path: "a.txt" }],
      ["read:after", { path: "a.txt", content: "© ä\n" }],
      ["list:before", { path: "dir", recursive: true }],
      ["list:after", { path: "dir", recursive: true, entries }],
      ["read:before", { path: "none" }],
      ["error", { op: "read", path: "none", error }],
    ]);
  });
});

describe.each(BACKENDS.filter(([, features]) => features.includes("write")))(
  "writing to the %s backend",
  (_, __, create) => {
    test("makes folders, and replaces files", async () => {
      const backend = create(FILES);
      const written = [];
      backend.hook("write:after", (payload) => written.push(payload));
      await backend.write("new/deep/x.txt", "one");
      await backend.write("a.txt", new TextEncoder().encode("twö"));
      await backend.mkdir("new/empty/too");
      await backend.mkdir("dir");
      expect(await backend.read("a.txt")).toBe("twö");
      expect(await backend.list("new", { recursive: true })).toEqual([
        folder("/new/deep/", [file("/new/deep/x.txt")]),
        folder("/new/empty/", [folder("/new/empty/too/")]),
      ]);
      expect(written[0]).toEqual({ path: "new/deep/x.txt", data: "one" });
    });

    test("removes a directory only if recursive, and a missing path only if forced", async () => {
      const backend = create(FILES);
      await expect(backend.remove("dir")).rejects.toThrow(fs.BackendEntryIsDirectory);
      await expect(backend.remove("none")).rejects.toThrow(fs.BackendFileNotFound);
      await expect(backend.remove("dir/..", { recursive: true })).rejects.toThrow(
        "The root of a backend can't be removed",
      );
      await backend.remove("none", { force: true });
      await backend.write("dir2/kept.txt", "");
      await backend.remove("dir", { recursive: true });
      await backend.remove("a.txt");
      expect(await backend.list("/", { recursive: true })).toEqual([folder("/dir2/", [file("/dir2/kept.txt")])]);
    });

    test("puts neither a file in a directory's place, nor a directory in a file's", async () => {
      const backend = create(FILES);
      await expect(backend.write("dir", "x")).rejects.toThrow(fs.BackendEntryIsDirectory);
      await expect(backend.write("a.txt/x", "x")).rejects.toThrow(fs.BackendEntryIsFile);
      await expect(backend.mkdir("a.txt")).rejects.toThrow(fs.BackendEntryIsFile);
      expect(await backend.list("/", { recursive: true })).toEqual(await create(FILES).list("/", { recursive: true }));
    });

    test("a hook that throws stops the write", async () => {
      const backend = create(FILES);
      backend.hook("write:before", () => Promise.reject(new Error("no")));
      await expect(backend.write("a.txt", "x")).rejects.toThrow("no");
      expect(await backend.read("a.txt")).toBe("© ä\n");
    });
  },
);

describe.each(BACKENDS.filter(([, features]) => features.includes("copy")))(
  "copying in the %s backend",
  (_, __, create) => {
    test("a file, to a path or into a directory", async () => {
      const bytes = Uint8Array.of(0, 0xa9, 0xff);
      const backend = create({ ...FILES, bin: bytes });
      const copies = [];
      backend.hook("copy:before", (payload) => copies.push(payload));
      for (const to of ["x/y", "dir", "new/"]) await backend.copy("bin", to);
      for (const path of ["x/y", "dir/bin", "new/bin"]) expect(await backend.readBytes(path)).toEqual(bytes);
      expect(copies[0]).toMatchObject({ path: "bin", sourcePath: "bin", destinationPath: "x/y", overwrite: true });
      await expect(backend.copy("a.txt", "x/y", { overwrite: false })).rejects.toThrow(
        fs.CopyDestinationAlreadyExistsError,
      );
      await expect(backend.copy("none", "z")).rejects.toThrow(fs.BackendFileNotFound);
      await expect(backend.copy("a.txt", "../z")).rejects.toThrow(fs.PathTraversalError);
      expect(await backend.readBytes("x/y")).toEqual(bytes);
    });

    test("a directory, if recursive, even into itself", async () => {
      const backend = create(FILES);
      await expect(backend.copy("dir", "two")).rejects.toThrow(fs.BackendEntryIsDirectory);
      await backend.copy("dir", "dir/sub/again", { recursive: true });
      expect(await backend.list("dir/sub/again/sub")).toEqual([file("/dir/sub/again/sub/empty.txt")]);
    });
  },
);
