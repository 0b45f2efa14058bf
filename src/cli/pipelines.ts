import type { PipelineRouteDefinition } from "../pipeline/route.ts";
import { didYouMean } from "../support/suggest.ts";
import { readPins } from "../project/pins.ts";
import type { UserPipeline } from "../project/pipelines.ts";
import { Project } from "../project/project.ts";
import { runOf, toMermaid } from "../project/engine/route-graph.ts";
import { runsFor } from "../project/pipelines.ts";
import { EMBEDDED_VERSION } from "../ucd/embedded.ts";
import { claimedProperty } from "../ucd/outputs.ts";
import type { Action } from "./action.ts";
import { columns, plural, problemOf, UsageError } from "./output.ts";
import { remotesOf } from "./pins.ts";
import { versionsIn } from "./project-store.ts";

const NONE = "The project has no pipelines";

interface Run {
  origin: string;
  route: string;
  version: string;
  /** Those that it matched. */
  files: string[];
  cached: boolean;
  outputs: unknown[];
}

export const list: Action = async (options, _args, flags) => {
  const project = new Project(options);
  if (flags.has("mermaid")) {
    const mermaid = toMermaid(await project.graph());
    return { data: { mermaid }, lines: [mermaid] };
  }
  const pipelines = (await project.pipelines()).map(({ definition: { id, routes }, origin, versions }) => ({
    id: id ?? null,
    origin,
    versions: versions ?? null,
    routes: routes.map(({ id: route, provides = [], depends = [], derivedFrom: from }) => ({
      id: route,
      provides,
      depends,
      from,
    })),
  }));
  const pins = options.lockfile === false ? {} : await readPins(options.storeDir);
  const remotes = [...remotesOf(options).keys()].map((locator) => ({ locator, commit: pins[locator] ?? null }));

  const labelled = (label: string, items: readonly string[]): string =>
    items.length > 0 ? `${label} ${items.join(", ")}` : "";
  const lines = [
    ...pipelines.flatMap(({ id, origin, versions, routes }) => [
      `${id ? `${id} in ` : ""}${origin}, for ${versions ? `Unicode ${versions.join(", ")}` : "any version"}`,
      ...columns(
        routes.map((route) => [
          `  ${route.id}`,
          labelled("provides", route.provides),
          labelled("needs", route.from ?? route.depends),
        ]),
      ),
    ]),
    ...remotes.map(({ locator, commit }) => `${locator} is ${commit ? `pinned to ${commit}` : "not pinned"}`),
  ];
  return { data: { pipelines, remotes }, lines: lines.length > 0 ? lines : [NONE] };
};

/** Runs routes as a build would: with the project's sources, cache and lock. One that fails doesn't stop the others. */
export const run: Action = async (options, ids, flags) => {
  const asked = versionsIn(flags.list("unicode"));
  const project = new Project(options);
  const pipelines = await project.pipelines();
  const known = pipelines.flatMap(({ definition: { id, routes } }) =>
    [id ?? [], routes.map((route) => route.id)].flat(),
  );
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined)
    throw new UsageError(`There is no pipeline or route "${unknown}".${didYouMean(unknown, known)}`);

  const runs: Run[] = [];
  const failures = new Set<string>();
  for (const pipeline of pipelines) {
    const { id, routes } = pipeline.definition;
    const chosen = routes.filter((route) => ids.length === 0 || ids.includes(route.id) || ids.includes(id!));
    const versions = asked.length > 0 ? asked : (pipeline.versions ?? options.versions ?? [EMBEDDED_VERSION]);
    for (const version of versions.filter((each) => runsFor(pipeline, each))) {
      for (const route of chosen) {
        await runRoute(project, pipeline, route, version).then(
          (result) => runs.push(result),
          (error: unknown) => failures.add(problemOf(error)),
        );
      }
    }
  }
  await project.finish();
  if (asked.length > 0 && runs.length + failures.size === 0)
    failures.add(`No route runs for Unicode ${asked.join(", ")}`);

  const rows = runs.map(({ route, version, files, outputs, cached }) => [
    route,
    version,
    files.length === 0 ? "matched no file" : `${plural(outputs.length, "output")} from ${plural(files.length, "file")}`,
    cached ? "cached" : "",
  ]);
  const problems = [...failures];
  return { data: { runs, problems }, lines: pipelines.length > 0 ? columns(rows) : [NONE], problems };
};

async function runRoute(
  project: Project,
  pipeline: UserPipeline,
  route: PipelineRouteDefinition,
  version: string,
): Promise<Run> {
  const result = await project.ask(async ({ runner }) => {
    const results = [await runner.run(route, version, pipeline), ...(await runner.runUnmatched(pipeline, version))];
    for (const each of results) runner.use(each.files);
    return results[0]!;
  });
  const { outputs } = result;
  const { files, cached } = runOf(result);
  // Importing a property checks it further, and may read the alias files.
  const names =
    files.length === 0 ? [] : (route.provides ?? outputs.flatMap((output) => claimedProperty(output) ?? []));
  for (const name of new Set(names)) await project.property(version, name);
  return { origin: pipeline.origin, route: route.id, version, files, cached, outputs };
}
