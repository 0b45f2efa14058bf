import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { BackendEntryIsFile, BackendFileNotFound, BackendUnsupportedOperation, explained } from "./backend-errors.ts";
import type { BackendEntry, BackendFeature, BackendHooks, FileSystemBackend, RemoveOptions } from "./backend-types.ts";
import { createBackend, setUp } from "./define-backend.ts";
import type { BackendDefinition, BackendFactory, BackendOperations, Implementation } from "./define-backend.ts";
import { entryIn, removable, rooted, textOf } from "./entries.ts";

type BridgeCapability = "write" | "mkdir" | "rm";

interface BridgeEntry {
  type: "file" | "directory";
  name: string;
  path?: string;
  children?: readonly BridgeEntry[];
}

type BridgeOperations = Implementation<{
  read(path: string): Promise<string>;
  exists(path: string): Promise<boolean>;
  listdir(path: string, recursive?: boolean): Promise<readonly BridgeEntry[]>;
}> &
  Partial<
    Implementation<{
      /** Needed only for files that are not UTF-8. */
      readBytes(path: string): Promise<Uint8Array>;
      write(path: string, data: string | Uint8Array, encoding?: BufferEncoding): Promise<void>;
      mkdir(path: string): Promise<void>;
      rm(path: string, options?: RemoveOptions): Promise<void>;
    }>
  >;

type BridgeHooks = BackendHooks & {
  [When in "before" | "after" as `listdir:${When}`]: BackendHooks[`list:${When}`];
} & { [When in "before" | "after" as `rm:${When}`]: BackendHooks[`remove:${When}`] };

/** A backend that also answers to the older names. */
export interface FileSystemBridge extends FileSystemBackend {
  readonly optionalCapabilities: Readonly<Record<BridgeCapability, boolean>>;
  listdir(path: string, recursive?: boolean): Promise<BackendEntry[]>;
  write(path: string, data: string | Uint8Array, encoding?: BufferEncoding): Promise<void>;
  rm(path: string, options?: RemoveOptions): Promise<void>;
  hook<Name extends keyof BridgeHooks>(name: Name, handler: (payload: BridgeHooks[Name]) => unknown): () => void;
}

export class BridgeUnsupportedOperation extends BackendUnsupportedOperation {
  override name = "BridgeUnsupportedOperation";
  readonly capability: string;

  constructor(capability: BridgeCapability | BackendFeature, bridge = "This bridge") {
    super(capability === "rm" ? "remove" : capability);
    this.capability = capability === "remove" ? "rm" : capability;
    this.message = `${bridge} does not support "${this.capability}"`;
  }
}

/** The older spelling of `defineBackend`. */
export function defineFileSystemBridge<Input = undefined, Options = Input, State = Record<string, unknown>>(
  definition: BackendDefinition<Input, Options, State, BridgeOperations>,
): BackendFactory<Input, FileSystemBridge> {
  return (options?: unknown) => {
    const { meta } = definition;
    const operations = adapt(setUp(definition, options, ["read", "exists", "listdir"]));
    const backend = createBackend(meta, operations, (feature) => new BridgeUnsupportedOperation(feature, meta.name));
    return withOlderNames(backend);
  };
}

function withOlderNames(backend: FileSystemBackend): FileSystemBridge {
  const { features } = backend;
  return {
    ...backend,
    optionalCapabilities: { write: features.has("write"), mkdir: features.has("mkdir"), rm: features.has("remove") },
    listdir: (path, recursive) => backend.list(path, { recursive }),
    rm: backend.remove,
    hook: (name: string, handler: (payload: never) => unknown) =>
      backend.hook(name.replace(/^listdir:/, "list:").replace(/^rm:/, "remove:") as never, handler),
  };
}

/** Whether the bridge has the capability, or all of the capabilities. */
export function hasCapability(
  bridge: FileSystemBackend,
  capabilities: BridgeCapability | readonly BridgeCapability[],
): boolean {
  return [capabilities].flat().every((name) => asBackend(bridge).features.has(name === "rm" ? "remove" : name));
}

/** Throws `BridgeUnsupportedOperation` for the first capability that the bridge lacks. */
export function assertCapability(
  bridge: FileSystemBackend,
  capabilities: BridgeCapability | readonly BridgeCapability[],
): void {
  const lacking = [capabilities].flat().find((name) => !hasCapability(bridge, name));
  if (lacking) throw new BridgeUnsupportedOperation(lacking, bridge.meta?.name);
}

/** A backend, or a bridge, be it one of UCD.js. */
export type AnyFileSystem =
  | FileSystemBackend
  | (BridgeOperations & { optionalCapabilities?: Partial<Record<BridgeCapability, boolean>> });

export function asBackend(fs: AnyFileSystem): FileSystemBackend {
  if ("features" in fs) return fs;
  const operations = adapt(fs);
  // A bridge of UCD.js has every method, and says here which of them work.
  const { write, mkdir, rm } = fs.optionalCapabilities ?? { write: true, mkdir: true, rm: true };
  if (!write) delete operations.write;
  if (!mkdir) delete operations.mkdir;
  if (!rm) delete operations.remove;
  return withOlderNames(createBackend({ name: "The bridge" }, operations));
}

/** What to write to `fs` for `data`. A bridge reads text, so it is given text wherever that loses nothing. */
export function dataFor(fs: FileSystemBackend, data: string | Uint8Array): string | Uint8Array {
  return "listdir" in fs && typeof data !== "string" && isUtf8(data) ? textOf(data) : data;
}

function changing(path: string, action: () => void | Promise<void>): Promise<void> {
  return explained(path, action, BackendEntryIsFile);
}

function adapt(bridge: BridgeOperations): BackendOperations {
  /** Bridges have no common error for a missing path. */
  async function ifPresent<T>(path: string, action: () => T | Promise<T>): Promise<T> {
    let result: T;
    try {
      result = await explained(path, action, BackendEntryIsFile);
    } catch (error) {
      throw (await bridge.exists(path)) ? error : new BackendFileNotFound(path);
    }
    if (result === undefined) throw new BackendFileNotFound(path);
    return result;
  }
  const readBytes = (path: string): Promise<Uint8Array> =>
    ifPresent(path, async () => bridge.readBytes?.(path) ?? new Uint8Array(Buffer.from(await bridge.read(path))));
  const entriesIn = (folder: string, entries: readonly BridgeEntry[]): BackendEntry[] =>
    entries.map(({ type, name, children = [] }) =>
      entryIn(folder, name, type === "directory" ? entriesIn(posix.join(folder, name), children) : undefined),
    );

  return {
    readBytes,
    read: (path) => ifPresent(path, () => bridge.read(path)),
    exists: (path) => bridge.exists(path),
    list: async (path, options) =>
      entriesIn(rooted(path), await ifPresent(path, () => bridge.listdir(path, options?.recursive))),
    async stat(path) {
      const { dir, base } = posix.parse(rooted(path));
      const siblings = base ? await ifPresent(path, () => bridge.listdir(dir, false)) : [];
      const isDirectory = !base || siblings.some(({ type, name }) => type === "directory" && name === base);
      return isDirectory ? { type: "directory", size: 0 } : { type: "file", size: (await readBytes(path)).length };
    },
    write: bridge.write && ((...args) => changing(args[0], () => bridge.write!(...args))),
    mkdir: bridge.mkdir && ((path) => changing(path, () => bridge.mkdir!(path))),
    remove:
      bridge.rm &&
      ((path, options) => {
        removable(path);
        return explained(path, () => bridge.rm!(path, options));
      }),
  };
}
