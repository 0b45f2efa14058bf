import picomatch from "picomatch";
import type { Project } from "../project/project.ts";
import type { Property } from "../project/engine/properties.ts";
import { normalizeVersion } from "../support/version.ts";
import type { Request } from "./ids.ts";
import { propertiesMatching } from "./matching.ts";

const isPattern = (text: string): boolean => picomatch.scan(text).isGlob;
const inFull = (glob: string): string => glob.replace(/^[\d.]+(?=\/)/, (text) => normalizeVersion(text) ?? text);

async function expand(project: Project, glob: string, inUse: readonly string[]): Promise<Property[]> {
  const [first = "", rest] = glob.split(/\/(.*)/s);
  if (!isPattern(glob) && rest) return [await project.property(first, rest)];
  if (!rest && !glob.includes("**")) throw new Error('It needs a version and a property, as in "16.0.0/*".');

  // Versions in braces, as in "{15.1.0,16.0.0}/Script", are named as well as one alone is.
  const named = isPattern(first) ? (first.match(/\d+\.\d+\.\d+/g) ?? []) : [project.version(first)];
  const versions = new Set([...named, ...(project.options.versions ?? inUse)]);
  const matches = picomatch(inFull(glob), { nocase: true });
  const found: Property[] = [];
  for (const version of versions) {
    if (!isPattern(first) && version !== named[0]) continue;
    found.push(...(await propertiesMatching(project, version, (name) => matches(`${version}/${name}`))));
  }
  if (found.length > 0) return found;
  throw new Error(
    versions.size > 0
      ? `It matches no property of Unicode ${[...versions].join(" or ")}.`
      : 'It has no version to range over. List them in the option "versions".',
  );
}

/** The properties that the `assets` globs match. `imported` gives the versions, where the options don't. */
export async function globbedRequests(project: Project, imported: readonly Request[]): Promise<Request[]> {
  const globs = project.options.assets as readonly string[];
  const inUse = imported.map(({ version }) => version).toSorted();
  const negated = globs.filter((glob) => glob.startsWith("!")).map((glob) => inFull(glob.slice(1)));
  const isLeftOut = picomatch(negated, { nocase: true });
  const requests: Request[] = [];
  for (const glob of globs.filter((each) => !each.startsWith("!"))) {
    const properties = await expand(project, glob, inUse).catch((cause: Error) => {
      throw new Error(`${cause.message}\n  in the glob "${glob}" of the option "assets"`, { cause });
    });
    for (const { version, property } of properties.map(({ json }) => json))
      if (!isLeftOut(`${version}/${property}`)) requests.push({ type: "property", version, property, url: false });
  }
  return requests;
}
