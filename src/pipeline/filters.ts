import { createRequire } from "node:module";
import type Picomatch from "picomatch";
import { storePath } from "./file.ts";
import type { FileContext } from "./file.ts";
import type { ParsedRow } from "./row.ts";

export interface FilterContext {
  file: FileContext;
  /** Absent while files are selected. */
  row?: Partial<ParsedRow>;
  source?: { id: string };
}

/** Selects files, then the rows of each. */
export type PipelineFilter = (context: FilterContext) => boolean;

/** What the engine knows of a filter besides its answers. */
interface FilterTraits {
  /** Gives `undefined` where only a row can tell, which `not` must leave open. */
  decide(context: FilterContext): boolean | undefined;
  readsRows: boolean;
  /** It matches no file with another name, so a source may be asked for these without a listing. */
  names?: readonly string[];
  /** One file is wanted, however many have the name. */
  single?: boolean;
}

const TRAITS = Symbol.for("vite-plugin-ucd.filter");

export function createFilter(traits: FilterTraits): PipelineFilter {
  return Object.assign((context: FilterContext) => traits.decide(context) ?? true, { [TRAITS]: traits });
}

export function traitsOf(filter: PipelineFilter): FilterTraits {
  return (filter as { [TRAITS]?: FilterTraits })[TRAITS] ?? { decide: (context) => !!filter(context), readsRows: true };
}

function fileFilter(decide: PipelineFilter, names?: string[]): PipelineFilter {
  return createFilter({ decide, readsRows: false, names });
}

function matches(text: string, pattern: string | RegExp): boolean {
  // Unlike `test`, `search` keeps no state in a pattern with flag g or y.
  return typeof pattern === "string" ? text === pattern : text.search(pattern) >= 0;
}

/** A name with a folder in it, as `extracted/DerivedName.txt`, is a path from the version's folder or its `ucd/`. */
export function byName(name: string): PipelineFilter {
  if (!name.includes("/")) return fileFilter(({ file }) => file.name === name, [name]);
  return fileFilter(({ file }) => storePath(file.path) === storePath(name), name.split("/").slice(-1));
}

/** By the innermost folder: `ucd`, `auxiliary`, `extracted`, `emoji`. */
export function byDir(dir: string): PipelineFilter {
  return fileFilter(({ file }) => file.dir === dir);
}

/** The dot is optional. */
export function byExt(ext: string): PipelineFilter {
  const dotted = ext === "" || ext.startsWith(".") ? ext : `.${ext}`;
  return fileFilter(({ file }) => file.ext === dotted);
}

/** A picomatch glob over the whole path, as `ucd/auxiliary/*.txt`. */
export function byGlob(pattern: string): PipelineFilter {
  const picomatch = createRequire(import.meta.url)("picomatch") as typeof Picomatch;
  const isMatch = picomatch(pattern);
  return fileFilter(({ file }) => isMatch(file.path));
}

export function byPath(path: string | RegExp): PipelineFilter {
  return fileFilter(
    ({ file }) => matches(file.path, path),
    typeof path === "string" ? path.split("/").slice(-1) : undefined,
  );
}

/** Selects rows by their `property`, in any file. */
export function byProp(property: string | RegExp): PipelineFilter {
  return createFilter({
    decide: ({ row }) => row && row.property !== undefined && matches(row.property, property),
    readsRows: true,
  });
}

export function bySource(ids: string | readonly string[]): PipelineFilter {
  const wanted = [ids].flat();
  return fileFilter(({ source }) => source !== undefined && wanted.includes(source.id));
}

/** Three-valued logic: `decisive` from one part settles it, and otherwise an open part leaves it open. */
function combine(parts: FilterTraits[], decisive: boolean, names: readonly string[] | undefined): PipelineFilter {
  return createFilter({
    names,
    readsRows: parts.some((part) => part.readsRows),
    decide(context) {
      let result: boolean | undefined = !decisive;
      for (const part of parts) {
        const answer = part.decide(context);
        if (answer === decisive) return decisive;
        if (answer === undefined) result = undefined;
      }
      return result;
    },
  });
}

export function and(...filters: PipelineFilter[]): PipelineFilter {
  const parts = filters.map(traitsOf);
  return combine(parts, false, parts.find((part) => part.names)?.names);
}

export function or(...filters: PipelineFilter[]): PipelineFilter {
  const parts = filters.map(traitsOf);
  return combine(parts, true, parts.every((part) => part.names) ? parts.flatMap((part) => part.names!) : undefined);
}

export function not(filter: PipelineFilter): PipelineFilter {
  const { decide, readsRows } = traitsOf(filter);
  return createFilter({
    readsRows,
    decide(context) {
      const answer = decide(context);
      return answer === undefined ? undefined : !answer;
    },
  });
}

export function always(): PipelineFilter {
  return fileFilter(() => true);
}

export function never(): PipelineFilter {
  return fileFilter(() => false, []);
}
