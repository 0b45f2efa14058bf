import { posix } from "node:path";
import { asBuffer } from "../support/bytes.ts";
import {
  BackendEntryIsDirectory,
  BackendError,
  CopyDestinationAlreadyExistsError,
  unlessMissing,
} from "./backend-errors.ts";
import type { BackendEntry, CopyOptions } from "./backend-types.ts";
import type { BackendOperations } from "./define-backend.ts";
import { resolveSafePath } from "./safe-path.ts";

/** `path` as the built-in backends know it: from their root, with a leading slash and no final one. */
export function rooted(path: string): string {
  return resolveSafePath("/", path);
}

/** As `rooted`, for a path that is to be removed. */
export function removable(path: string): string {
  if (rooted(path) === "/") throw new BackendError("The root of a backend can't be removed");
  return rooted(path);
}

/** The entry for `name` in `folder`: a directory if it has `children`. */
export function entryIn(folder: string, name: string, children?: BackendEntry[]): BackendEntry {
  const path = `${folder.replace(/\/$/, "")}/${name}`;
  return children ? { type: "directory", name, path: `${path}/`, children } : { type: "file", name, path };
}

export function sortEntries(entries: BackendEntry[]): BackendEntry[] {
  return entries.toSorted((a, b) => (a.name < b.name ? -1 : 1));
}

/** Each entry of a recursive listing, parents first, with its path from the listed folder. */
export function* walkEntries(entries: readonly BackendEntry[], folder = ""): Generator<[string, BackendEntry]> {
  for (const entry of entries) {
    yield [folder + entry.name, entry];
    if (entry.type === "directory") yield* walkEntries(entry.children ?? [], `${folder}${entry.name}/`);
  }
}

export function textOf(bytes: Uint8Array): string {
  return asBuffer(bytes).toString();
}

/** Adds `read`, `exists` and `copy`, which follow from a writable backend's other operations. */
export function completeOperations(
  own: Required<Omit<BackendOperations, "read" | "exists" | "copy">>,
): Required<BackendOperations> {
  const stat = async (path: string) => own.stat(path);
  return {
    ...own,
    read: async (path) => textOf(await own.readBytes(path)),
    exists: (path) =>
      stat(rooted(path)).then(
        () => true,
        () => false,
      ),
    async copy(from: string, to: string, { recursive, overwrite }: CopyOptions = {}) {
      const isFile = (await stat(from)).type === "file";
      if (!isFile && !recursive) throw new BackendEntryIsDirectory(from);
      const intoFolder = isFile && (to.endsWith("/") || (await unlessMissing(stat(to)))?.type === "directory");
      const target = posix.join(rooted(to), intoFolder ? posix.basename(rooted(from)) : "");
      if (!overwrite && (await unlessMissing(stat(target)))) throw new CopyDestinationAlreadyExistsError(target);
      if (isFile) return own.write(target, await own.readBytes(from));
      const entries = await own.list(from, { recursive: true });
      await own.mkdir(target);
      for (const [path, entry] of walkEntries(entries)) {
        if (entry.type === "directory") await own.mkdir(posix.join(target, path));
        else await own.write(posix.join(target, path), await own.readBytes(entry.path));
      }
    },
  };
}
