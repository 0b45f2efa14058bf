import { ALGORITHMS } from "../../algorithms/catalogue.ts";
import { typesOf } from "../../codegen/declarations/property.ts";
import { keyOf, parseResolved, PREFIX } from "../../modules/ids.ts";
import { importModule, importsOf } from "../../modules/module.ts";
import type { Module } from "../../modules/module.ts";
import { resolveOptions } from "../../project/options.ts";
import { Project } from "../../project/project.ts";
import { groupOf } from "../../project/shipped-cache.ts";
import type { Entry } from "../../project/shipped-cache.ts";
import { embeddedSource } from "../../sources/embedded.ts";
import { recordOf } from "../../store/hash.ts";
import { unlessAbsent } from "../../support/errors.ts";
import { memo } from "../../support/memo.ts";
import { namesOf } from "../../ucd/aliases.ts";
import { EMBEDDED_VERSION, embeddedHashes, readEmbedded } from "../../ucd/embedded.ts";
import { packCache } from "./cache-file.ts";

/** Imports every built-in id of the embedded version, in each official spelling, and keeps what the engine answers. */
export class CacheFiller {
  readonly project: Project;
  readonly #entries = new Map<string, Entry>();
  readonly #loaded = new Set<Module>();

  constructor() {
    const options = {
      sources: [embeddedSource()],
      pipelines: [],
      offline: true,
      lockfile: false,
      cacheDir: false,
    } as const;
    this.project = new Project(resolveOptions(options, "."), {
      answers: { async *candidates() {}, keep: async (key, entry) => void this.#entries.set(key, entry) },
    });
  }

  /** Gives the names of the properties that the embedded files have. */
  async fill(): Promise<string[]> {
    await this.#import("");
    await this.#import("/aliases");
    // An algorithm may need files that are not embedded.
    for (const name of Object.keys(ALGORITHMS)) await this.#import(`/text/${name}`).catch(unlessAbsent);
    const present: string[] = [];
    for (const name of await this.project.propertyNames(EMBEDDED_VERSION)) {
      const property = await this.project.propertyIfPresent(EMBEDDED_VERSION, name);
      if (!property) continue;
      present.push(name);
      const { spelled, sets } = typesOf(property);
      const spellings = spelled.length > 0 ? ["", "&values=short", "&values=long"] : [""];
      const queries = spellings.flatMap((spelling) => ["?", "?url", "?href"].map((link) => link + spelling));
      for (const alias of namesOf(name, { version: EMBEDDED_VERSION }))
        for (const ending of [...queries, ...sets.map((set) => `/${set}`)]) await this.#import(`/${alias}${ending}`);
    }
    return present;
  }

  pack(): Promise<Buffer> {
    // All that is known of one module stands together, under each spelling, but for its asset.
    const parts = new Map<string, Map<string, Entry>>();
    const homes = new Map<string, string>();
    for (const [key, entry] of this.#entries) {
      const target = key.startsWith("resolve ") ? keyOf("module", parseResolved(entry.value as string)) : key;
      const home = memo(homes, groupOf(key), () => groupOf(target).replace(/^types /, "module "));
      memo(parts, home, () => new Map<string, Entry>()).set(key, entry);
    }
    const records = [...embeddedHashes().keys()].map((path) => recordOf(readEmbedded(path)));
    return packCache([...parts.values()], records);
  }

  #import(rest: string): Promise<void> {
    return this.#load(PREFIX + EMBEDDED_VERSION + rest);
  }

  async #load(source: string): Promise<void> {
    const module = await importModule(this.project, source);
    if (this.#loaded.has(module)) return;
    this.#loaded.add(module);
    for (const asset of module.assets) await asset.read();
    for (const inner of importsOf(module)) await this.#load(inner);
  }
}
