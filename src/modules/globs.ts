import picomatch from "picomatch";
import type { Project } from "../project/project.ts";
import { unlessAbsent } from "../support/errors.ts";
import { normalizeVersion } from "../support/version.ts";
import { namesMatching } from "./matching.ts";
import { jsonModule } from "./module.ts";
import type { Module } from "./module.ts";

const isPattern = (text: string): boolean => picomatch.scan(text).isGlob;
const inFull = (glob: string): string => glob.replace(/^[\d.]+(?=\/)/, (text) => normalizeVersion(text) ?? text);

async function expand(project: Project, glob: string, inUse: readonly string[]): Promise<Module[]> {
  const [first = "", rest] = glob.split(/\/(.*)/s);
  if (!isPattern(glob) && rest) return [await jsonModule(project, first, rest)];
  if (!rest && !glob.includes("**")) throw new Error('It needs a version and a property, as in "16.0.0/*".');

  // Versions in braces, as in "{15.1.0,16.0.0}/Script", are named as well as one alone is.
  const named = isPattern(first) ? (first.match(/\d+\.\d+\.\d+/g) ?? []) : [project.version(first)];
  const versions = new Set([...named, ...(project.options.versions ?? inUse)]);
  const matches = picomatch(inFull(glob), { nocase: true });
  const found: Module[] = [];
  for (const version of versions) {
    if (!isPattern(first) && version !== named[0]) continue;
    const names = await namesMatching(project, version, (name) => matches(`${version}/${name}`));
    const modules = await Promise.all(names.map((name) => jsonModule(project, version, name).catch(unlessAbsent)));
    found.push(...modules.filter((module) => module !== undefined));
  }
  if (found.length > 0) return found;
  throw new Error(
    versions.size > 0
      ? `It matches no property of Unicode ${[...versions].join(" or ")}.`
      : 'It has no version to range over. List them in the option "versions".',
  );
}

/** For each property that the `assets` globs match, its JSON. `imported` gives the versions, where the options don't. */
export async function globbedModules(project: Project, imported: readonly Module[]): Promise<Module[]> {
  const globs = project.options.assets as readonly string[];
  const inUse = imported.flatMap(({ version, isInner }) => (isInner ? [] : version)).toSorted();
  const negated = globs.filter((glob) => glob.startsWith("!")).map((glob) => inFull(glob.slice(1)));
  const isLeftOut = picomatch(negated, { nocase: true });
  const modules: Module[] = [];
  for (const glob of globs.filter((each) => !each.startsWith("!"))) {
    const found = await expand(project, glob, inUse).catch((cause: Error) => {
      throw new Error(`${cause.message}\n  in the glob "${glob}" of the option "assets"`, { cause });
    });
    modules.push(...found.filter(({ version, properties }) => !isLeftOut(`${version}/${properties[0]}`)));
  }
  return modules;
}
