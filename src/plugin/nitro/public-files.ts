import { join, posix, relative } from "node:path";
import type { Plugin } from "vite";
import { writeIfChanged } from "../../fs/atomic.ts";
import type { Asset } from "../../modules/assets.ts";
import { PLUGIN_NAME } from "../../modules/errors.ts";
import { buildDate } from "../../support/build-date.ts";
import { sha256 } from "../../support/hash.ts";
import { memo } from "../../support/memo.ts";
import type { Hosts } from "../hosts.ts";
import { isNitro3 } from "./types.ts";
import type { Nitro } from "./types.ts";

/** The module in which Nitro lists the files that its own server may send. */
const INDEX = /#nitro(?:-internal-virtual|\/virtual)\/public-assets-data$/;
/** Stands in that list for the files that are known only once all modules are loaded. */
const MORE = "__UCD_PUBLIC_FILES__";

const RECORD = /^(?:manifest\.json|\.ucd-store\.lock|[\d.]+\/snapshot\.json)$/;
/** The name of an asset in a route's own folder. */
const OWN_NAME = /-[\da-f]{8}\.json$/;

/** Sees that the public folder has all the plugin's files. Nuxt copies only what the pages' build put in one folder. */
export class PublicFiles {
  readonly #main: Nitro;
  /** The paths of the JSON in the pages' build, by text. */
  readonly #paths = new Map<string, string>();
  /** The texts of what Nuxt leaves behind of that build, and of what only server code links to, by path. */
  readonly #missing = new Map<string, string>();

  constructor(main: Nitro) {
    this.#main = main;
  }

  notePageBuild(hosts: Hosts): Plugin {
    const [paths, missing] = [this.#paths, this.#missing];
    return {
      name: `${PLUGIN_NAME}:public-files`,
      writeBundle(_output, bundle) {
        const { manifest } = hosts.ofVite(this.environment.getTopLevelConfig()).project.options;
        for (const [path, file] of Object.entries(bundle)) {
          const isRecord = manifest !== false && path.startsWith(manifest) && RECORD.test(path.slice(manifest.length));
          if (file.type !== "asset" || !(isRecord || path.endsWith(".json"))) continue;
          const text = Buffer.from(file.source).toString();
          paths.set(text, path);
          if (isRecord || OWN_NAME.test(path)) missing.set(path, text);
        }
      },
    };
  }

  /** The asset's path in the public folder: where the pages have it, or else in `folder`. */
  pathOf(asset: Asset, folder: string): string {
    return memo(this.#paths, asset.source, () => {
      const hash = sha256(asset.source).slice(0, 8);
      const path =
        "name" in asset ? posix.join(".", folder, asset.name.replace(/json$/, `${hash}.json`)) : asset.fileName;
      this.#missing.set(path, asset.source);
      return path;
    });
  }

  /** The hooks for one of Nitro's builds. It reads the public folder early, and its server refuses a later file. */
  publishing(nitro: Nitro): Pick<Plugin, "transform" | "renderChunk" | "writeBundle"> {
    const missing = this.#missing;
    const index = (): string => this.#index(nitro);
    const fileAt = (path: string): string => this.#fileAt(path);
    let hasIndex = false;
    return {
      transform(code, id) {
        if (!INDEX.test(id) || !code.includes("export default {")) return null;
        hasIndex = true;
        return { code: code.replace("export default {", `$& ...${MORE},`), map: null };
      },
      // On one line, so that the source map holds.
      renderChunk: (code) => (code.includes(MORE) ? { code: code.replace(MORE, index), map: null } : null),
      async writeBundle() {
        for (const [path, text] of missing) await writeIfChanged(fileAt(path), text);
        if (hasIndex || missing.size === 0 || !nitro.options.serveStatic) return;
        const paths = [...missing.keys()].join(", ");
        this.warn(
          `This version of Nitro lists its public files in an unknown way, so its server may not send ${paths}.`,
        );
      },
    };
  }

  #fileAt(path: string): string {
    return join(this.#main.options.output.publicDir, path);
  }

  #index(nitro: Nitro): string {
    const { baseURL, output, serveStatic } = nitro.options;
    const entries = [...this.#missing.keys()].toSorted().map((path) => {
      const bytes = Buffer.from(this.#missing.get(path)!);
      const entry = {
        type: "application/json",
        etag: `"${sha256(bytes).slice(0, 32)}"`,
        mtime: buildDate(),
        size: bytes.length,
        path: relative(output.serverDir, this.#fileAt(path)),
        data: serveStatic === "inline" ? bytes.toString("base64") : undefined,
      };
      return [posix.join("/", isNitro3(nitro) ? baseURL : "", path), entry];
    });
    return JSON.stringify(Object.fromEntries(entries));
  }
}
