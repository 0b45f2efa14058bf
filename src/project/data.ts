import { resolve } from "node:path";
import { storePath } from "../pipeline/file.ts";
import type { FileContext } from "../pipeline/file.ts";
import { Inputs } from "../pipeline/inputs.ts";
import { backendOf, definePipelineSource } from "../pipeline/source.ts";
import type { PipelineSourceDefinition, SourceBackend } from "../pipeline/source.ts";
import { offlineAdvice } from "../sources/context.ts";
import type { SourceContext, SourceOrigin, UcdSource } from "../sources/context.ts";
import { directorySource, vendoredSource } from "../sources/directory.ts";
import { displayPath } from "../support/paths.ts";
import { embeddedSource } from "../sources/embedded.ts";
import { unicodeOrgSource } from "../sources/unicode-org.ts";
import { matchesRecord } from "../store/hash.ts";
import type { Logger } from "../support/logger.ts";
import { OfflineError } from "../support/offline.ts";
import { officialPath } from "../ucd/files.ts";
import { officialFile, OPTIONAL_FILES } from "../ucd/official-file.ts";
import { Lock } from "./lock.ts";
import type { Observations } from "./observations.ts";
import type { ResolvedOptions } from "./options.ts";
import { wasNeverReleased } from "../ucd/versions.ts";

/** A set of sources as a project reads them: bound to its folders, watched, and held to a lock. */
export interface Data {
  inputs: Inputs;
  lock: Lock;
}

export interface DataOptions extends Pick<
  ResolvedOptions,
  "root" | "sources" | "storeDir" | "cacheDir" | "offline" | "lockfile"
> {
  /** Download again, and take every change into the lock. */
  acceptChanges?: boolean;
  logger?: Logger;
}

type Given = NonNullable<ResolvedOptions["sources"]>[number];
export type BoundSource = PipelineSourceDefinition & { backend: SourceBackend; origin: SourceOrigin };

/** The definition behind an item of the `sources` option. */
export function toSource(given: Given, index: number, { root, storeDir }: DataOptions): PipelineSourceDefinition {
  if (typeof given !== "string" && !(given instanceof URL)) {
    return definePipelineSource("backend" in given ? given : { id: `source-${index + 1}`, backend: given });
  }
  const text = String(given);
  if (/^https?:\/\//i.test(text)) return unicodeOrgSource({ baseUrl: text });
  if (/^file:/i.test(text)) return directorySource(new URL(text));
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(text))
    throw new Error(`The source "${text}" is neither a folder nor an http or https URL`);
  return resolve(root, text) === storeDir ? vendoredSource(storeDir) : directorySource(text);
}

function isOurs(source: PipelineSourceDefinition): source is UcdSource {
  return "bind" in source && "origin" in source;
}

function originOf(source: PipelineSourceDefinition): SourceOrigin {
  if (isOurs(source)) return source.origin;
  const { meta } = source.backend as { meta?: { name?: string } };
  return /\bhttp/i.test(meta?.name ?? "") ? "download" : "folder";
}

export function bind(
  source: PipelineSourceDefinition,
  context: SourceContext,
  observations: Observations,
): BoundSource {
  const origin = originOf(source);
  if (!isOurs(source)) {
    if (origin !== "download" || !context.offline) return { ...source, origin, backend: backendOf(source) };
    const refuse = (): never => {
      throw new OfflineError(
        `The source "${source.id}" needs the network, and the option "offline" is set. ${offlineAdvice(context)}`,
      );
    };
    return { ...source, origin, backend: { listFiles: refuse, readFile: refuse } };
  }

  const backend = source.bind(context);
  if (origin !== "folder" && origin !== "vendored") return { ...source, backend };
  const summarize = async (from: SourceBackend, files: Promise<FileContext[]> | FileContext[]): Promise<string> =>
    Promise.resolve(files).then((list) => list.map((file) => from.locate?.(file)).join("\n"), String);
  const listFiles = async (version: string): Promise<FileContext[]> => {
    const files = backend.listFiles(version);
    const again = source.bind({ ...context, observe: undefined });
    observations.add(() => summarize(again, again.listFiles(version)), await summarize(backend, files));
    return files;
  };
  return { ...source, backend: { ...backend, listFiles } };
}

/** unicode.org as the default sources ask it: never for a file that a build can do without, if others serve it. */
function lastResortOf(remote: BoundSource, local: Inputs, lock: Lock, all: () => Inputs): BoundSource {
  const { backend } = remote;
  const isNeeded = async (version: string, path: string): Promise<boolean> => {
    if (!OPTIONAL_FILES.some((name) => officialPath(name) === `ucd/${storePath(path)}`)) return true;
    if ((await lock.lockedRecord({ version, path })) || (await local.list(version)).length === 0) return true;
    if (!path.endsWith("/DerivedName.txt")) return false;
    const [unicodeData] = await all().select(version, officialFile("UnicodeData.txt"));
    const { hasUnknownNames } = await import("../ucd/routes/read-text.ts");
    return unicodeData !== undefined && hasUnknownNames((await all().read(unicodeData)).text());
  };
  return {
    ...remote,
    backend: {
      ...backend,
      listFiles: (version, wanted) => (wasNeverReleased(version) ? [] : backend.listFiles(version, wanted)),
      findFiles: async (version, path) =>
        !wasNeverReleased(version) && (await isNeeded(version, path)) ? backend.findFiles!(version, path) : [],
    },
  };
}

export function openData(options: DataOptions, observations: Observations): Data {
  const { root, storeDir, cacheDir, offline, acceptChanges } = options;
  const lock = new Lock({
    dir: storeDir,
    shown: displayPath(root, storeDir),
    mode: acceptChanges ? "accept" : options.lockfile,
  });
  const context: SourceContext = {
    root,
    cacheDir,
    offline,
    refresh: acceptChanges && !offline,
    accepts: (file, bytes) => lock.accepts(file, bytes),
    async isLocked(file, bytes) {
      const record = await lock.lockedRecord(file);
      return record !== undefined && matchesRecord(bytes, record);
    },
    observe: (path) => observations.addPath(path),
  };
  const given = options.sources?.map((source, index) => toSource(source, index, options));
  const storeIndex = given?.findLastIndex((source) => originOf(source) === "vendored") ?? Infinity;
  const sources = (given ?? [embeddedSource(), vendoredSource(storeDir)]).map((source, index) =>
    bind(source, index > storeIndex ? { ...context, hiddenStore: displayPath(root, storeDir) } : context, observations),
  );
  const hasFolder = sources.some(({ origin }) => origin === "folder");
  const warned = new Set<string>();
  const warnOnce = (message: string): void => {
    if (!warned.has(message)) options.logger?.warn(message);
    warned.add(message);
  };
  const inputs: Inputs = new Inputs({
    sources,
    lastResort: given
      ? undefined
      : lastResortOf(bind(unicodeOrgSource(), context, observations), new Inputs({ sources }), lock, () => inputs),
    pathOf: officialPath,
    async onRead(input, bytes) {
      const { origin } = input.source as BoundSource;
      if (origin === "download") {
        const { checkDownload } = await import("../store/download.ts");
        const expected = { ...input.file, isLocked: (content: Uint8Array) => context.isLocked!(input.file, content) };
        for (const warning of await checkDownload(expected, bytes.read(), input.location)) warnOnce(warning);
      }
      // Deleting one's own copy of a file uncovers the embedded one, and is an edit like any other.
      return lock.check(input, bytes, origin === "folder" || (origin === "embedded" && hasFolder));
    },
  });
  return { inputs, lock };
}
