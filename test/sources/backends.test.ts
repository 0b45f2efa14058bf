import { join } from "node:path";
import { expect, test } from "vitest";
import { embeddedSource } from "vite-plugin-ucd";
import { HTTPFileSystemBackend, MemoryFileSystemBackend, NodeFileSystemBackend } from "vite-plugin-ucd/fs";
import { FolderBridge, serveFolder } from "../fs/support.ts";
import { bundle, importing } from "../helpers/build.ts";
import { tempDir, writeFiles } from "../helpers/files.ts";
import { LINE_BREAK } from "../helpers/samples.ts";
import { zipOf } from "../helpers/upstream.ts";

const NEXT = LINE_BREAK.replace("16.0.0", "17.0.0");
const build = async (id, options, root) => (await bundle(importing({ table: id }), options, { root })).exports.table;

test.each([
  ["Node", (files) => NodeFileSystemBackend({ basePath: tempDir(files) })],
  ["memory", (files) => MemoryFileSystemBackend({ files })],
  ["bridge", (files) => FolderBridge({ basePath: tempDir(files) })],
  ["HTTP", async (files) => HTTPFileSystemBackend({ baseUrl: (await serveFolder(tempDir(files))).url })],
])("the %s backend is a source, in either layout, and leaves other versions to other sources", async (_, create) => {
  for (const path of ["17.0.0/ucd/LineBreak.txt", "17.0.0/LineBreak.txt"]) {
    const options = { sources: [embeddedSource(), await create({ [path]: NEXT })], offline: false };
    const { exports } = await bundle(importing({ next: "17/lb", now: "16/Dash" }), options);
    expect([exports.next.get(0x1f02c), exports.now.get(0x2d)]).toEqual(["ID", true]);
  }
});

test("the HTTP backend's files are downloads, and the Node backend's are the user's own", async () => {
  const folder = tempDir({ "17.0.0/LineBreak.txt": NEXT });
  const server = await serveFolder(folder);
  const [root, remote] = [tempDir(), { sources: [HTTPFileSystemBackend({ baseUrl: server.url })] }];
  await expect(build("17/lb", remote, root)).rejects.toThrow('needs the network, and the option "offline" is set');
  expect(server.requests).toEqual([]);
  await build("17/lb", { ...remote, offline: false }, root);
  writeFiles(folder, { "17.0.0/LineBreak.txt": NEXT.replace("; AL", "; ID") });
  await expect(build("17/lb", { ...remote, offline: false }, root)).rejects.toThrow(
    `${server.url}/17.0.0/LineBreak.txt differs`,
  );

  const local = { sources: [NodeFileSystemBackend({ basePath: folder })] };
  expect((await build("17/lb", local, root)).get(0x41)).toBe("ID");
  await expect(build("17/sc", local, root)).rejects.toThrow(`looked in ${join(folder, "17.0.0")}`);
});

test("a folder's UCD.zip is read, and a broken one is named as a file", async () => {
  const zip = zipOf({ "LineBreak.txt": NEXT });
  const root = tempDir({ "good/17.0.0/ucd/UCD.zip": zip, "bad/17.0.0/ucd/UCD.zip": zip.subarray(0, 50) });
  expect((await build("17/lb", { sources: ["good"] }, root)).get(0x41)).toBe("AL");
  await expect(build("17/lb", { sources: ["bad"] }, root)).rejects.toThrow(
    /\] bad\/17\.0\.0\/ucd\/UCD\.zip: the file is no whole zip archive .*Replace it/,
  );
});

test("offline, a download that hides the vendored files names the option that would uncover them", async () => {
  const { url, requests } = await serveFolder(tempDir());
  const root = tempDir({ ".ucd/17.0.0/LineBreak.txt": NEXT });
  const advice = 'put ".ucd" last in the option "sources"';
  for (const remote of [url, HTTPFileSystemBackend({ baseUrl: url })]) {
    for (const sources of [[remote], [".ucd", remote]]) {
      await expect(build("17/lb", { sources }, root)).rejects.toThrow(advice);
    }
    const error = await build("17/sc", { sources: [remote, ".ucd"] }, root).catch(({ message }) => message);
    expect(error).toContain("store mirror 17.0.0/sc --online");
    expect(error).not.toContain(advice);
  }
  expect(requests).toEqual([]);
});
