import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { defineFileSystemBridge } from "vite-plugin-ucd/fs";
import { json, reply, startServer } from "../helpers/server.ts";

/** Serves a folder as the UCD.js files endpoint does. `faults` has handlers that answer instead, by path. */
export function serveFolder(root, faults = {}) {
  return startServer((request, response) => {
    const name = decodeURIComponent(request.url);
    const path = join(root, name);
    const stats = existsSync(path) && statSync(path);
    if (faults[name]) return faults[name](request, response);
    if (!stats) return json({ message: "Not found", status: 404, timestamp: "" }, 404)(request, response);
    if (request.method === "HEAD") {
      response.setHeader("x-ucd-stat-type", stats.isFile() ? "file" : "directory");
      response.setHeader("last-modified", stats.mtime.toUTCString());
      if (stats.isFile()) response.setHeader("x-ucd-stat-size", stats.size);
      return response.end();
    }
    if (stats.isFile()) return reply(200, readFileSync(path))(request, response);
    const entries = listdir(path).map((entry) => ({ ...entry, path: `/elsewhere/${entry.name}`, lastModified: 1 }));
    json(entries.toReversed())(request, response);
  });
}

function listdir(folder, recursive) {
  return readdirSync(folder, { withFileTypes: true }).map((entry) =>
    entry.isFile()
      ? { type: "file", name: entry.name }
      : { type: "directory", name: entry.name, children: recursive ? listdir(join(folder, entry.name), true) : [] },
  );
}

/** A bridge as a user would write it: text only, with Node's own errors. */
export const FolderBridge = defineFileSystemBridge({
  meta: { name: "FolderBridge" },
  optionsSchema: z.object({ basePath: z.string() }),
  setup({ options, resolveSafePath }) {
    const at = (path) => resolveSafePath(options.basePath, path);
    return {
      read: (path) => readFileSync(at(path), "utf8"),
      exists: (path) => existsSync(at(path)),
      listdir: (path, recursive) => listdir(at(path), recursive),
      mkdir: (path) => void mkdirSync(at(path), { recursive: true }),
      rm: (path, settings) => rmSync(at(path), settings),
      write(path, data) {
        mkdirSync(dirname(at(path)), { recursive: true });
        writeFileSync(at(path), data);
      },
    };
  },
});

/**
 * A module for a child process. Its `refuse` poses as a platform, and fails the first few of the named calls on each
 * matching path with EPERM. It returns the names of the calls that it has failed.
 */
export const BUSY = `import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
export function refuse(platform, paths, calls, times) {
  Object.defineProperty(process, "platform", { value: platform });
  const [counts, refused] = [new Map(), new Set()];
  for (const name of calls) {
    const refusing = (original) => (path, ...rest) => {
      const key = name + " " + path;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      if (!new RegExp(paths).test(path) || counts.get(key) > times) return original(path, ...rest);
      refused.add(name);
      throw Object.assign(new Error("EPERM: " + key), { code: "EPERM" });
    };
    const later = refusing(fs.promises[name]);
    fs.promises[name] = async (...args) => later(...args);
    fs[name + "Sync"] = refusing(fs[name + "Sync"]);
  }
  syncBuiltinESMExports();
  return refused;
}`;
