import { expect, test } from "vitest";
import { createUCDClient, createUCDClientWithConfig, UCDApiError } from "vite-plugin-ucd/store";
import { json, reply, serveFiles } from "../helpers/server.ts";
import { apiFiles } from "../helpers/upstream.ts";
import { ok } from "./support.ts";

const CONFIG = ".well-known/ucd-config.json";
const FILES = { "16.0.0": { "Blocks.txt": "0041;©\n", "emoji/emoji-data.txt": "0023;Emoji\n" } };
const MANIFEST = { expectedFiles: [{ name: "A.txt", path: "/16.0.0/ucd/A.txt", storePath: "/16.0.0/A.txt" }] };

test("a client uses the endpoints that the server publishes", async () => {
  const listing = [{ type: "file", name: "Blocks.txt", path: "/16.0.0/ucd/Blocks.txt", lastModified: 1 }];
  const server = await serveFiles({
    ...apiFiles(FILES, "v2"),
    "v2/files/16.0.0/ucd": json(listing),
    "v2/versions/16.0.0/manifest": json(MANIFEST),
  });
  const { files, versions } = await createUCDClient(server.url);
  expect(await files.get("/16.0.0/ucd/Blocks.txt")).toEqual({ data: "0041;©\n", error: null });
  expect(await ok(files.get("16.0.0/ucd"))).toEqual(listing);
  expect(await ok(versions.list())).toEqual([{ version: "16.0.0", date: null, type: "stable" }]);
  expect(await ok(versions.getFileTree("16"))).toMatchObject([
    { name: "Blocks.txt" },
    { path: "/16.0.0/ucd/emoji/", children: [{ name: "emoji-data.txt" }] },
  ]);
  expect(await ok(versions.getManifest("16.0.0"))).toEqual(MANIFEST);
});

test("a given config spares the request, and an older server's manifest is found", async () => {
  const server = await serveFiles({ ".well-known/ucd-store/16.0.0.json": json(MANIFEST) });
  const endpoints = { files: "/f", versions: "/v", manifest: "/v/{version}/manifest" };
  const client = createUCDClientWithConfig(server.url, { version: "0.1", endpoints });
  expect(await ok(client.versions.getManifest("16.0.0"))).toEqual(MANIFEST);
  expect(server.paths()).toEqual(["/v/16.0.0/manifest", "/.well-known/ucd-store/16.0.0.json"]);
  expect(() => createUCDClientWithConfig(server.url, { endpoints: {} })).toThrow("An endpoint config is");
});

test.each([
  [reply(404), "404"],
  [reply(200, "<html>"), "an HTML page"],
  [json({ version: "0.1", endpoints: { files: "/f" } }), "endpoints > versions"],
])("a missing or invalid config throws", async (handler, message) => {
  await expect(createUCDClient((await serveFiles({ [CONFIG]: handler })).url)).rejects.toThrow(message);
});

test("every other failure is an error in the result", async () => {
  const server = await serveFiles({
    ...apiFiles(FILES),
    "api/v1/versions": json([{ name: "no version" }]),
    "api/v1/files/gone": json({ message: "Not for you", status: 403, timestamp: "2024-01-01T00:00:00Z" }, 403),
  });
  const { files, versions } = await createUCDClient(server.url, { retries: 0 });
  const { data, error } = await files.get("gone");
  expect([data, error]).toEqual([null, expect.any(UCDApiError)]);
  expect(error).toMatchObject({
    status: 403,
    message: expect.stringContaining("Not for you"),
    timestamp: expect.any(String),
  });
  expect((await versions.list()).error.message).toContain("not in the UCD.js API's format");
  expect((await versions.getManifest("16.0.0")).error.status).toBe(404);

  server.requests.length = 0;
  expect((await files.get("../secret")).error.message).toContain("leads out");
  expect((await versions.getFileTree("../x")).error.message).toContain("no Unicode version");
  expect(server.requests).toEqual([]);
  await server.close();
  expect((await files.get("a")).error).toMatchObject({
    status: undefined,
    message: expect.stringContaining(server.url),
  });
});
