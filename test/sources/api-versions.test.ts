import { expect, test } from "vitest";
import { apiSource } from "vite-plugin-ucd";
import { MemoryFileSystemBackend } from "vite-plugin-ucd/fs";
import { createUCDStore, UCDStoreVersionNotFoundError } from "vite-plugin-ucd/store";
import { json, serveFiles } from "../helpers/server.ts";
import { apiFiles } from "../helpers/upstream.ts";

test.each(["mirror", "sync"])("%s from the API as a source takes its 400 for an unknown version", async (operation) => {
  const refusal = json({ message: "No such version", status: 400 }, 400);
  const { url } = await serveFiles({ ...apiFiles({}), "api/v1/versions/99.0.0/file-tree": refusal });
  const store = await createUCDStore({ fs: MemoryFileSystemBackend(), source: apiSource({ origin: url }) });
  expect((await store[operation]({ versions: ["99"] })).error).toBeInstanceOf(UCDStoreVersionNotFoundError);
});
