import type { ResolvedOptions } from "../project/options.ts";
import { Project } from "../project/project.ts";
import { checkVersion, suggestVersion } from "../ucd/versions.ts";
import { compareVersions } from "../support/version.ts";
import { findPropertyNames } from "../ucd/aliases.ts";
import { specOf } from "../ucd/catalogue.ts";
import { EMBEDDED_VERSION } from "../ucd/embedded.ts";
import type { PropertyKind } from "../ucd/property-json.ts";
import { fileOfField } from "../ucd/routes/tagged.ts";
import type { Action } from "./action.ts";
import { asUsage, columns } from "./output.ts";

export interface PropertyInfo {
  name: string;
  aliases: string[];
  /** Unknown for the user's own, and for one that is newer than this package, until it is read. */
  kind: PropertyKind | null;
  /** The file of a built-in property. */
  file: string | null;
  /** The user's route that gives it. */
  route: string | null;
}

export const properties: Action = async (options, [asked]) => {
  const version = chosenVersion(options, asked);
  const all = await listProperties(await projectToRead(options), version);
  const rows = all.map(({ name, aliases, kind, file, route }) => [
    name,
    aliases.join(", "),
    kind ?? "",
    route ? `route "${route}"` : (file ?? ""),
  ]);
  return { data: { version, properties: all }, lines: columns(rows) };
};

/** The version that was asked for, else the project's newest, else the embedded one. */
export function chosenVersion({ versions }: ResolvedOptions, asked: string | undefined): string {
  return asUsage(() => checkVersion(asked ?? versions?.toSorted(compareVersions).at(-1) ?? EMBEDDED_VERSION));
}

/** A project for a look at any version. What is locked must match, what isn't may be read, and nothing is written. */
export async function projectToRead(options: ResolvedOptions): Promise<Project> {
  // A frozen project refuses to run a remote pipeline that is not pinned.
  if (options.lockfile === "frozen") await new Project(options).pipelines();
  return new Project({ ...options, versions: undefined, lockfile: options.lockfile && "update" });
}

export function listProperties(project: Project, version: string): Promise<PropertyInfo[]> {
  return project.ask(async (known) => {
    const [aliases, offers] = [await known.aliases(version), await known.offers(version)];
    if (!aliases.properties && (await known.runner.dataOf().inputs.list(version)).length === 0) {
      throw new Error(`No source has Unicode ${version}.${suggestVersion(version)}`);
    }
    return (await known.names(version)).map((name) => {
      const names = findPropertyNames(name, aliases);
      const route = offers.find((offer) => offer.name === name)?.route.id ?? null;
      const field = name.startsWith("k") ? { kind: "text" as const, file: fileOfField(name) } : undefined;
      const spec = route ? undefined : (specOf(names?.builtinName) ?? field);
      const others = [...new Set(names?.aliases)].filter((alias) => alias !== name);
      return { name, aliases: others, kind: spec?.kind ?? null, file: spec?.file ?? null, route };
    });
  });
}
