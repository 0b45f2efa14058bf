import * as z from "zod/mini";
import { BackendEntryIsDirectory, BackendEntryIsFile, BackendError, BackendFileNotFound } from "./backend-errors.ts";
import type { BackendEntry, BackendStat, FileSystemBackend } from "./backend-types.ts";
import { copyOfBody } from "./delivery.ts";
import { defineBackend } from "./define-backend.ts";
import type { BackendOperations } from "./define-backend.ts";
import { entryIn, rooted, sortEntries, textOf } from "./entries.ts";
import { limitOptions, optionsObject, urlOption } from "./options.ts";
import { displayUrl, jsonOf, request, statusError, urlBelow } from "./request.ts";
import type { Reply, RequestLimits } from "./request.ts";

export interface HTTPBackendOptions extends RequestLimits {
  /** The URL that `/` stands for. */
  baseUrl: string | URL;
}

/** These end the walk of a server whose folders hold themselves. */
const MAX_DEPTH = 32;
const MAX_FOLDERS = 10_000;

const HTTP = Symbol.for("vite-plugin-ucd.http-backend");

const listingSchema = z.array(z.object({ type: z.enum(["file", "directory"]), name: z.string() }));

const create = defineBackend<HTTPBackendOptions>({
  meta: { name: "HTTPFileSystemBackend", description: "Files on an HTTP server" },
  optionsSchema: optionsObject({ baseUrl: urlOption(), ...limitOptions() }),
  setup: ({ options: { baseUrl, ...limits } }) => operationsAt(new URL(baseUrl), limits),
});

/** A server that answers as the UCD.js files endpoint does. Read-only. */
export function HTTPFileSystemBackend(options: HTTPBackendOptions): FileSystemBackend {
  const locate = (path: string): string => displayUrl(urlBelow(new URL(options.baseUrl), path));
  return Object.assign(create(options), { locate, [HTTP]: true });
}

/** Whether `HTTPFileSystemBackend` made it, in any copy of this package. */
export function isHttpBackend(backend: FileSystemBackend): boolean {
  return HTTP in backend;
}

function operationsAt(base: URL, limits: RequestLimits): BackendOperations {
  async function send(method: "GET" | "HEAD", path: string): Promise<Reply> {
    const url = urlBelow(base, rooted(path) + (path.endsWith("/") ? "/" : ""));
    // The length of a compressed reply is not the file's size.
    const headers: Record<string, string> = method === "HEAD" ? { "accept-encoding": "identity" } : {};
    try {
      const reply = await request(url, { ...limits, method, headers });
      if (reply.status === 200) return reply;
      if (reply.status !== 404) throw statusError(reply);
    } catch (cause) {
      throw new BackendError((cause as Error).message, { cause });
    }
    throw new BackendFileNotFound(path);
  }

  /** What the server says that a path is. It need only say so in reply to HEAD. */
  async function typeOf(reply: Reply, path: string): Promise<string | null> {
    return reply.headers.get("x-ucd-stat-type") ?? (await send("HEAD", path)).headers.get("x-ucd-stat-type");
  }

  async function readBytes(path: string): Promise<Uint8Array> {
    const reply = await send("GET", path);
    const mayBeListing = /^\s*\[/.test(textOf(reply.body.subarray(0, 64)));
    if (mayBeListing && (await typeOf(reply, path)) === "directory") throw new BackendEntryIsDirectory(path);
    return copyOfBody(reply.body);
  }

  async function list(path: string, recursive: boolean, walk = { folders: 0 }, depth = 0): Promise<BackendEntry[]> {
    const reply = await send("GET", path);
    const invalid = (problem: string): Error => new BackendError(`The listing at ${displayUrl(reply.url)} ${problem}`);
    const { data } = listingSchema.safeParse(jsonOf(reply.body));
    if (!data?.length && (await typeOf(reply, path).catch(() => null)) === "file") throw new BackendEntryIsFile(path);
    if (!data) throw invalid("is no JSON array of entries with a type and a name");
    if (depth > MAX_DEPTH || ++walk.folders > MAX_FOLDERS) throw invalid("is part of a tree that seems to have no end");
    const entries: BackendEntry[] = [];
    for (const { type, name: written } of data) {
      // An entry's path is made from its name: what a server gives as `path` may count from another root.
      const name = written.replace(/\/$/, "");
      if (!isPlainName(name)) throw invalid(`has an entry named ${JSON.stringify(written)}, which leads elsewhere`);
      const entry = entryIn(rooted(path), name, type === "directory" ? [] : undefined);
      if (entry.type === "directory" && recursive) entry.children = await list(entry.path, true, walk, depth + 1);
      entries.push(entry);
    }
    return sortEntries(entries);
  }

  return {
    readBytes,
    read: async (path) => textOf(await readBytes(path)),
    list: (path, { recursive = false } = {}) => list(path, recursive),
    stat: async (path) => statOf((await send("HEAD", path)).headers),
    exists: (path) =>
      send("HEAD", path).then(
        () => true,
        (error: unknown) => (error instanceof BackendError ? false : Promise.reject(error)),
      ),
  };
}

function isPlainName(name: string): boolean {
  try {
    return !/[\\/]/.test(name) && /^\/[^/]+$/.test(rooted(name));
  } catch {
    return false;
  }
}

function statOf(headers: Headers): BackendStat {
  const type = headers.get("x-ucd-stat-type") === "directory" ? "directory" : "file";
  const size = Number(headers.get("x-ucd-stat-size") ?? (type === "file" && headers.get("content-length"))) || 0;
  const mtime = new Date(headers.get("last-modified") ?? Number.NaN);
  return Number.isNaN(mtime.getTime()) ? { type, size } : { type, size, mtime };
}
