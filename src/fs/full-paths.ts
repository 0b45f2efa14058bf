import { posix } from "node:path";
import type { BackendEntry } from "./backend-types.ts";
import type { BackendOperations } from "./define-backend.ts";
import { pathAfter } from "./safe-path.ts";

type Operations = Required<BackendOperations>;

/** Has operations whose paths count from `base` also take paths that spell `base` out, as `resolveSafePath` does. */
export function withFullPaths(base: string, own: Operations): Operations {
  const target = (path: string): string => pathAfter(base, path) ?? path;

  /** Earlier releases put `<base>/a` at `<base>/<base>/a`, where it is still found. They refused a drive letter. */
  async function source(path: string): Promise<string> {
    const mayBeNested = target(path) !== path && path.startsWith("/") && !(await own.exists(target(path)));
    return mayBeNested && (await own.exists(path)) ? path : target(path);
  }

  /** In `/data`, the path of the folder `data` would stand for the base itself, so it is given in full. */
  const unambiguous = (entry: BackendEntry): BackendEntry => ({
    ...entry,
    path: target(entry.path) === entry.path ? entry.path : posix.join(base, entry.path),
    ...(entry.type === "directory" && { children: entry.children.map(unambiguous) }),
  });

  return {
    read: async (path) => own.read(await source(path)),
    readBytes: async (path) => own.readBytes(await source(path)),
    exists: async (path) => own.exists(await source(path)),
    stat: async (path) => own.stat(await source(path)),
    list: async (path, options) => (await own.list(await source(path), options)).map(unambiguous),
    write: (path, data) => own.write(target(path), data),
    mkdir: (path) => own.mkdir(target(path)),
    remove: async (path, options) => own.remove(await source(path), options),
    copy: async (from, to, options) => own.copy(await source(from), target(to), options),
  };
}
