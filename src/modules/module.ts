// From an import to its `Module`. Hooks and commands come here, and nowhere else, to ask about an id.
import type { Project } from "../project/project.ts";
import type { Answer, SourceFile } from "../project/state.ts";
import { memo } from "../support/memo.ts";
import { readAsset } from "./assets.ts";
import type { Asset, AssetName } from "./assets.ts";
import { formatImport, formatResolved, keyOf, parseImport, parseResolved, resolvedInner } from "./ids.ts";
import type { Id } from "./ids.ts";
import type { Made } from "./kinds/kind.ts";

export interface ModuleAsset extends AssetName {
  version: string;
  /** It is made on first use, since many builds emit none. */
  read(): Promise<Asset>;
}

export interface Module extends Omit<Made, "assets" | "warning"> {
  /** Its one spelling, after the prefix: `16.0.0/Line_Break?values=long`. */
  id: string;
  version: string;
  /** The JSON that goes with it. */
  assets: ModuleAsset[];
  /** The data files behind it. */
  files: SourceFile[];
  /** No route had to run for it. */
  cached: boolean;
}

/** Packers and compilers hang on the kinds, so a cached answer doesn't load them. */
const kinds = () => import("./kinds/index.ts");

/** Checks an import, and gives the resolved id that all its spellings share. */
export async function resolveImport(project: Project, source: string): Promise<string> {
  return resolvedInner(source) ?? resolve(project, parseImport(source, project.options.versions));
}

async function resolve(project: Project, written: Id): Promise<string> {
  const id = { ...written, version: project.version(written.version) };
  const { value } = await project.answer(keyOf("resolve", id), async (reader) => {
    const { kindOf, withTag } = await kinds();
    const tagged = await withTag(id, () => reader.ownNames(id.version));
    return formatResolved(await kindOf(tagged).resolve(tagged, reader));
  });
  return value;
}

const modules = new WeakMap<Answer<Made>, Module>();
const warned = new WeakMap<Project, Set<string>>();

/** The module of a resolved id. It is one object for as long as the project's files stay the same. */
export async function loadModule(project: Project, resolved: string): Promise<Module> {
  const id = parseResolved(resolved);
  const { version } = id;
  const answer = await project.answer(keyOf("module", id), async (reader) =>
    (await kinds()).kindOf(id).make(id, reader),
  );
  return memo(modules, answer, () => {
    const { assets = [], warning, ...made } = answer.value;
    const warnings = memo(warned, project, () => new Set<string>());
    if (warning && !warnings.has(warning)) project.logger.warn(warning);
    if (warning) warnings.add(warning);
    return {
      ...made,
      id: formatImport(id),
      version,
      assets: assets.map((name) => ({ ...name, version, read: () => readAsset(project, version, name) })),
      files: answer.files,
      cached: answer.cached,
    };
  });
}

export async function importModule(project: Project, source: string): Promise<Module> {
  return loadModule(project, await resolveImport(project, source));
}

/** The module that has a property's JSON and files, and for which no table is packed. */
export async function jsonModule(project: Project, version: string, property: string): Promise<Module> {
  return loadModule(project, await resolve(project, { version, names: [property], link: "url" }));
}

/** The ids that a module's code imports. */
export function importsOf({ code = "" }: Module): string[] {
  return Array.from(code.matchAll(/^(?:import|export) [^"=]* from "(.*)";$/gm), ([, source]) => source!);
}
