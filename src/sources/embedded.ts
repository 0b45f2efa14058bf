import { fileAt, storePath } from "../pipeline/file.ts";
import type { SourceBackend } from "../pipeline/source.ts";
import { EMBEDDED_VERSION, isEmbedded, listEmbedded, readEmbedded } from "../ucd/embedded.ts";
import { createSource } from "./context.ts";
import type { UcdSource } from "./context.ts";

const backend: SourceBackend = {
  listFiles: async (version) =>
    version === EMBEDDED_VERSION ? listEmbedded().map((path) => fileAt(version, path)) : [],
  findFiles: async (version, path) =>
    version === EMBEDDED_VERSION && isEmbedded(storePath(path)) ? [fileAt(version, path)] : [],
  readBytes: async (file) => readEmbedded(storePath(file.path)),
  readFile: async (file) => readEmbedded(storePath(file.path)).toString(),
  locate: (file) => `embedded/${file.version}/${storePath(file.path)}`,
  describe: () => `the embedded data, which is Unicode ${EMBEDDED_VERSION}`,
};

/** The data of Unicode 16.0.0 that ships in the package. */
export function embeddedSource(): UcdSource {
  return createSource("embedded", "embedded", () => backend);
}
