// What the ids on a command line, or the lock, give to compare.
import { posix } from "node:path";
import type { Module } from "../../modules/module.ts";
import type { Project } from "../../project/project.ts";
import { readLockedFiles } from "../../store/locked-files.ts";
import { AbsentError } from "../../support/errors.ts";
import { isOffline } from "../../support/offline.ts";
import { isUnihanFile, UNIHAN_ARCHIVE } from "../../ucd/files.ts";
import { toEntry } from "../../ucd/runs.ts";
import { findSet } from "../../ucd/sets.ts";
import type { Table } from "../../ucd/sets.ts";
import { inSpelling } from "../../ucd/tables.ts";
import { readImport } from "../imports.ts";
import { UsageError, warn } from "../output.ts";
import { shownStore } from "../project-store.ts";
import { listProperties } from "../properties.ts";

export type Pair<Item> = [before: Item, after: Item];

const both = async <From, To>([before, after]: Pair<From>, read: (item: From) => Promise<To>): Promise<Pair<To>> => [
  await read(before),
  await read(after),
];

/** Gives `undefined`, with a warning, where a version or the files at hand lack a property. */
export function ifAtHand<Result>(reading: Promise<Result>, consequence: string): Promise<Result | undefined> {
  return reading.catch((error: unknown) => {
    if (!(error instanceof AbsentError) && !isOffline(error)) throw error;
    return void warn(`${consequence}: ${(error as Error).message}`);
  });
}

/** Each map is by an id without its version, in the one spelling, so that nothing is compared twice. */
export class Subjects {
  readonly properties: Map<string, Pair<Table>> = new Map();
  /** As binary properties. */
  readonly sets: Map<string, Pair<Table>> = new Map();
  readonly rules: Map<string, Pair<NonNullable<Module["rules"]>>> = new Map();
  /** The code of modules that are made of no property, and hold plain data. */
  readonly data: Map<string, Pair<string>> = new Map();
  readonly #project: Project;
  readonly #versions: Pair<string>;

  constructor(project: Project, versions: Pair<string>) {
    this.#project = project;
    this.#versions = versions;
  }

  read(property: string): Promise<Pair<Table>> {
    return both(this.#versions, (version) => this.#project.property(version, property));
  }

  /** `id` has no prefix and no version. */
  async addId(id: string): Promise<void> {
    const load = (version: string): Promise<Module> => readImport(this.#project, `${version}/${id}`);
    const outcomes = await Promise.allSettled(this.#versions.map(load));
    const modules = outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? outcome.value : []));
    const module = modules.at(-1);
    const name = module?.id.slice(module.version.length + 1) ?? id;
    // A value that only one version has is an empty set in the other.
    if (module?.value !== undefined) {
      const tables = await this.read(module.properties[0]!);
      return void this.sets.set(name, await both(tables, async (table) => setOf(table, module.value!)));
    }
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;

    const [before, after] = modules as Pair<Module>;
    if (after.rules) this.rules.set(name, [before.rules ?? [], after.rules]);
    else if (after.properties.length === 0) this.data.set(name, [before.code!, after.code!]);
    const own = after.assets.at(-1);
    if (!own) {
      for (const property of new Set([...before.properties, ...after.properties])) await this.#addProperty(property);
      return;
    }
    const tables = await both(await this.read(own.property), async (table) => inSpelling(table, own.spelling));
    this.properties.set(own.property + (own.spelling ? `?values=${own.spelling}` : ""), tables);
  }

  /** The project's own properties, and the built-in ones whose file is locked in either version. */
  async addLocked(): Promise<void> {
    const [project, versions] = [this.#project, this.#versions];
    const records = await both(versions, (version) => readLockedFiles(project.options.storeDir, version));
    const files = records.flatMap(Object.keys).map((path) => posix.basename(path));
    const locked = new Set(files.map((name) => (isUnihanFile(name) ? UNIHAN_ARCHIVE : name)));
    const all = (await both(versions, (version) => listProperties(project, version))).flat();
    const names = new Set(all.filter(({ file, route }) => route !== null || locked.has(file!)).map(({ name }) => name));
    if (names.size === 0) {
      throw new UsageError(
        `No property of Unicode ${versions.join(" or ")} is locked in ${shownStore(project.options)}. ` +
          `Name some: \`npx vite-plugin-ucd diff ${versions.join(" ")} Line_Break Script\`.`,
      );
    }
    for (const name of [...names].toSorted()) await ifAtHand(this.#addProperty(name), `${name} is left out`);
  }

  async #addProperty(name: string): Promise<void> {
    const tables = await this.read(name);
    this.properties.set(tables[1].json.property, tables);
  }
}

function setOf(table: Table, value: string): Table {
  const { ranges = [], sequences = [] } = findSet(table, value) ?? {};
  const members = [...ranges.map(([first, last]) => toEntry({ first, last, value })), ...sequences];
  const entries = members.map((entry) => ({ ...entry, value: "Y" }));
  return { kind: "binary", json: { ...table.json, entries, defaults: [] } };
}
