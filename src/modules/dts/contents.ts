import { describeBuiltin, FIELDS, needsData } from "../../codegen/declarations/builtin.ts";
import type { VersionContents } from "../../codegen/declarations/project.ts";
import { typesOf } from "../../codegen/declarations/property.ts";
import type { PropertyTypes } from "../../codegen/declarations/property.ts";
import type { RouteNode } from "../../project/engine/route-graph.ts";
import type { Observations } from "../../project/observations.ts";
import { runsFor } from "../../project/pipelines.ts";
import type { UserPipeline } from "../../project/pipelines.ts";
import type { Project } from "../../project/project.ts";
import type { ProjectState } from "../../project/state.ts";
import { readLockedVersions } from "../../store/locked-files.ts";
import { AbsentError } from "../../support/errors.ts";
import { compareVersions } from "../../support/version.ts";
import { findPropertyNames, namesOf, replacesBuiltin, type VersionAliases } from "../../ucd/aliases.ts";
import { EMBEDDED_VERSION } from "../../ucd/embedded.ts";
import { builtinNames } from "../../ucd/look-up/builtin.ts";
import { claimedProperty } from "../../ucd/outputs.ts";
import { propertyTypes } from "./property-types.ts";

/** What was read, or why it wasn't. */
const attempt = <Result>(reading: Promise<Result>): Promise<Result | Error> =>
  reading.catch((error: unknown) => error as Error);

/** Finds out what a project can import, with no request, event, message or lock entry that its build wouldn't make. */
export class ContentsReader {
  readonly #project: Project;
  /** The build's own results. Asking it for a route that it hasn't run would be a build's work. */
  readonly #live: ProjectState;
  readonly #pipelines: readonly UserPipeline[];
  readonly #builtin: ProjectState;
  readonly #own: ProjectState;

  constructor(project: Project, live: ProjectState, pipelines: readonly UserPipeline[], observations: Observations) {
    this.#project = project;
    this.#live = live;
    this.#pipelines = pipelines;
    this.#builtin = project.quietState([], observations);
    this.#own = project.quietState(pipelines, observations);
  }

  async read(graph: readonly RouteNode[]): Promise<VersionContents[]> {
    const contents: VersionContents[] = [];
    for (const version of await this.#versions(graph)) {
      const done = graph.filter(({ runs }) => runs.some((run) => run.version === version && !run.error));
      contents.push(await this.#contentsOf(version, done));
    }
    return contents;
  }

  async #versions(graph: readonly RouteNode[]): Promise<string[]> {
    const { versions, storeDir, lockfile } = this.#project.options;
    if (versions) return versions.toSorted(compareVersions);
    const embedded = await this.#builtin
      .ask(({ runner }) => runner.dataOf().inputs.list(EMBEDDED_VERSION))
      .catch(() => []);
    const found = new Set([
      ...(embedded.length > 0 ? [EMBEDDED_VERSION] : []),
      ...this.#pipelines.flatMap((pipeline) => pipeline.versions ?? []),
      ...graph.flatMap(({ runs }) =>
        runs.filter(({ files, error }) => files.length > 0 && !error).map((run) => run.version),
      ),
      // A dev server learns of imports one by one, but the lock remembers them.
      ...(lockfile === false ? [] : await readLockedVersions(storeDir)),
    ]);
    return [...found].toSorted(compareVersions);
  }

  async #contentsOf(version: string, done: readonly RouteNode[]): Promise<VersionContents> {
    const pipelines = this.#pipelines.filter((pipeline) => runsFor(pipeline, version));
    const routes = pipelines.flatMap(({ definition }) => definition.routes);
    const hasRun = (id: string | undefined): boolean => done.some((node) => node.id === id);
    // To be asked for any property, the build must have run the routes that don't say what they provide.
    const mayAsk = (id: string | undefined): boolean =>
      hasRun(id) && routes.every((route) => route.provides ?? hasRun(route.id));

    const aliases = await this.#aliases(version);
    const contents: VersionContents = { version, properties: [], unknown: [], routes: [] };
    const taken = new Set<string>();

    for (const { id, provides } of routes) {
      const run = await attempt((hasRun(id) ? this.#live : this.#own).ask((known) => known.route(version, id)));
      const outputs = run instanceof Error ? [] : run.result.outputs;
      contents.routes.push({ id, outputs });
      for (const name of provides ?? new Set(outputs.flatMap((output) => claimedProperty(output) ?? []))) {
        const types = await attempt(propertyTypes(mayAsk(id) ? this.#live : this.#own, version, name));
        const names = namesOf(name, aliases);
        for (const each of names) taken.add(each);
        const replaced = replacesBuiltin(name) && describeBuiltin(name, aliases);
        if (!(types instanceof Error)) contents.properties.push({ ...types, names });
        else if (replaced) contents.properties.push({ ...typesOf(replaced), names });
        else contents.unknown.push(name);
      }
    }

    for (const name of new Set([...builtinNames(aliases), ...FIELDS])) {
      if (taken.has(name)) continue;
      const canAsk = mayAsk(findPropertyNames(name, aliases)?.builtinName);
      const types = await this.#builtinTypes(name, aliases, canAsk);
      if (types) contents.properties.push({ ...types, names: namesOf(name, aliases) });
    }
    return contents;
  }

  async #builtinTypes(name: string, aliases: VersionAliases, mayAsk: boolean): Promise<PropertyTypes | undefined> {
    const general = describeBuiltin(name, aliases);
    if (general && !needsData(general)) return typesOf(general);
    const types = await attempt(propertyTypes(mayAsk ? this.#live : this.#builtin, aliases.version, name));
    if (!(types instanceof Error)) return types;
    if (types instanceof AbsentError) return undefined;
    // Only binary properties are found without a place in the catalogue.
    return typesOf(general ?? { kind: "binary" });
  }

  /** As many of the version's alias files as are at hand. */
  async #aliases(version: string): Promise<VersionAliases> {
    const reading = this.#builtin.ask((known) => known.aliases(version, true).catch(() => known.aliases(version)));
    return reading.catch(() => ({ version }));
  }
}
