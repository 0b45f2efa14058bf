import { fileAt, storePath } from "../pipeline/file.ts";
import type { SourceBackend } from "../pipeline/source.ts";
import { EMBEDDED_VERSION, embeddedHashes, readEmbedded } from "../ucd/embedded.ts";
import { createSource } from "./context.ts";
import type { UcdSource } from "./context.ts";

const backend: SourceBackend = {
  listFiles: async (version) =>
    version === EMBEDDED_VERSION ? [...embeddedHashes().keys()].map((path) => fileAt(version, path)) : [],
  findFiles: async (version, path) =>
    version === EMBEDDED_VERSION && embeddedHashes().has(storePath(path)) ? [fileAt(version, path)] : [],
  readBytes: async (file) => readEmbedded(storePath(file.path)),
  readFile: async (file) => readEmbedded(storePath(file.path)).toString(),
  locate: (file) => `embedded/${file.version}/${storePath(file.path)}`,
  describe: () => `the embedded data, which is Unicode ${EMBEDDED_VERSION}`,
};

const lazyBackend: SourceBackend = {
  ...backend,
  readLazily(file) {
    const path = storePath(file.path);
    let bytes: Uint8Array | undefined;
    return { hash: embeddedHashes().get(path)!, read: () => (bytes ??= readEmbedded(path)) };
  },
};

/** The data of Unicode 16.0.0 that ships in the package. */
export function embeddedSource(): UcdSource {
  // The public backend is the plain one, so that a user's wrapper of it can change what is read.
  return { ...createSource("embedded", "embedded", () => lazyBackend), backend };
}
