import { join, posix, relative } from "node:path";
import type { RenderedChunk } from "rolldown";
import type { Plugin } from "vite";
import { writeIfChanged } from "../../fs/atomic.ts";
import type { Asset } from "../../modules/assets.ts";
import { PLUGIN_NAME } from "../../modules/errors.ts";
import { buildDate } from "../../support/build-date.ts";
import { sha256 } from "../../support/hash.ts";
import { memo } from "../../support/memo.ts";
import type { Nitro } from "../nuxt/types.ts";

/** The module in which Nitro lists the files that its own server may send. */
const INDEX = "#nitro-internal-virtual/public-assets-data";

const RECORD = /^(?:manifest\.json|\.ucd-store\.lock|[\d.]+\/snapshot\.json)$/;
/** The name of an asset in a route's own folder. */
const OWN_NAME = /-[\da-f]{8}\.json$/;

/** Sees that the public folder has all the plugin's files. Nuxt copies only what the pages' build put in one folder. */
export class PublicFiles {
  /** That folder, such as `_nuxt/`. */
  readonly folder: string;
  readonly #manifest: string | false;
  readonly #main: Nitro;
  /** The paths of the JSON in the pages' build, by text. */
  readonly #paths = new Map<string, string>();
  /** The texts of what Nuxt leaves behind of that build, and of what only server code links to, by path. */
  readonly #missing = new Map<string, string>();

  constructor(main: Nitro, buildAssetsDir: string, manifest: string | false) {
    this.#main = main;
    this.folder = posix.join("/", buildAssetsDir, "/").slice(1);
    this.#manifest = manifest;
  }

  notePageBuild(): Plugin {
    return {
      name: `${PLUGIN_NAME}:public-files`,
      applyToEnvironment: ({ config }) => config.consumer === "client",
      writeBundle: (_output, bundle) => {
        for (const [path, file] of Object.entries(bundle)) {
          const folder = this.#manifest;
          const isRecord = folder !== false && path.startsWith(folder) && RECORD.test(path.slice(folder.length));
          if (file.type !== "asset" || !(isRecord || path.endsWith(".json"))) continue;
          const text = Buffer.from(file.source).toString();
          this.#paths.set(text, path);
          if (!path.startsWith(this.folder) && (isRecord || OWN_NAME.test(path))) this.#missing.set(path, text);
        }
      },
    };
  }

  /** The asset's path in the public folder. */
  pathOf(asset: Asset): string {
    return memo(this.#paths, asset.source, () => {
      const hash = sha256(asset.source).slice(0, 8);
      const path = "name" in asset ? this.folder + asset.name.replace(/json$/, `${hash}.json`) : asset.fileName;
      this.#missing.set(path, asset.source);
      return path;
    });
  }

  async write(): Promise<void> {
    for (const [path, text] of this.#missing) await writeIfChanged(this.#fileAt(path), text);
  }

  #fileAt(path: string): string {
    return join(this.#main.options.output.publicDir, path);
  }

  /** Nitro reads the public folder as its build begins, and its server refuses any file that came later. */
  addToIndex({ options }: Nitro, code: string, chunk: RenderedChunk): { code: string; map: null } | null {
    const index = Object.entries(chunk.modules).find(([id]) => id.endsWith(INDEX))?.[1].code;
    if (!index || this.#missing.size === 0) return null;
    const entries = [...this.#missing.keys()].toSorted().map((path) => {
      const bytes = Buffer.from(this.#missing.get(path)!);
      const entry = {
        type: "application/json",
        etag: `"${sha256(bytes).slice(0, 32)}"`,
        mtime: buildDate(),
        size: bytes.length,
        path: relative(options.output.serverDir, this.#fileAt(path)),
        data: options.serveStatic === "inline" ? bytes.toString("base64") : undefined,
      };
      return `${JSON.stringify(`/${path}`)}: ${JSON.stringify(entry)},`;
    });
    // On one line, so that the source map holds.
    return { code: code.replace(index, () => index.replace("{", () => `{ ${entries.join(" ")}`)), map: null };
  }
}
