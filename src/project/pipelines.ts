import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Bundle } from "../loader/bundle.ts";
import { discoverPipelineFiles } from "../loader/discover.ts";
import type { PipelineLoaderIssue } from "../loader/errors.ts";
import { formatLocator, parsePipelineLocator } from "../loader/locator.ts";
import type { RemotePipelineLocator } from "../loader/types.ts";
import type { PipelineOptions } from "../pipeline/definition-types.ts";
import { displayPath } from "../support/paths.ts";
import { fullVersion } from "../support/version.ts";
import { messageOf } from "../support/errors.ts";
import { memo } from "../support/memo.ts";
import type { Observations } from "./observations.ts";
import type { ResolvedOptions } from "./options.ts";
import { readPins, writePins } from "./pins.ts";
import type { Pins } from "./pins.ts";
import { checkVersion } from "../ucd/versions.ts";

/** A pipeline of the user's, wherever it was defined. */
export interface UserPipeline {
  definition: PipelineOptions;
  /** In full form. Absent for the `routes` option and an exported property, which run for any version. */
  versions?: readonly string[];
  /** Its file or option, as messages show it. */
  origin: string;
  /** Absent for a pipeline that an option holds. */
  file?: {
    bundle: Bundle;
    /** Of its export. */
    name: string;
    /** The same pipeline from a new evaluation of the file. */
    evaluate(): Promise<PipelineOptions>;
  };
}

export function runsFor({ versions }: UserPipeline, version: string): boolean {
  return versions?.includes(version) ?? true;
}

/** A pipeline file, bundled; or a pipeline that an option holds. */
export type PipelineCode = (Bundle & { origin: string }) | UserPipeline;

export function isSameCode(a: readonly PipelineCode[], b: readonly PipelineCode[]): boolean {
  const identity = (code: PipelineCode): unknown => ("id" in code ? `${code.origin} ${code.id}` : code);
  return a.length === b.length && a.every((code, index) => identity(code) === identity(b[index]!));
}

/** Runs each file anew, and gives all pipelines. What the files read by themselves goes into `observations`. */
export async function evaluateAll(codes: readonly PipelineCode[], { listener }: Observations): Promise<UserPipeline[]> {
  const found = await allOrProblems(codes, async (code): Promise<UserPipeline[]> => {
    if (!("id" in code)) return [code];
    const { evaluatePipelines } = await import("../loader/load.ts");
    const { origin } = code;
    return (await evaluatePipelines(code, listener)).map(({ name, pipeline, isProperty }) => {
      const evaluate = async (): Promise<PipelineOptions> => {
        const again = (await evaluatePipelines(code, listener)).find((each) => each.name === name);
        if (!again) throw new Error(`The export "${name}" of ${origin} was gone when the file was evaluated again`);
        return again.pipeline;
      };
      const described = isProperty ? { definition: pipeline, origin } : describe(pipeline, origin);
      return { ...described, file: { bundle: code, name, evaluate } };
    });
  });
  return found.flat();
}

/** Does the work for each item in turn, and then throws all problems at once. */
async function allOrProblems<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const problems: string[] = [];
  for (const item of items)
    await work(item).then(
      (result) => results.push(result),
      (error) => problems.push(messageOf(error)),
    );
  if (problems.length > 0) throw new Error(problems.join("\n"));
  return results;
}

/** Finds and bundles a project's pipelines. */
export class PipelineSet {
  readonly #options: ResolvedOptions;
  readonly #inline = new Map<object, UserPipeline>();
  readonly #remoteFolders = new Map<string, string>();
  readonly #newPins: Pins = {};
  #ofRoutes: Promise<UserPipeline> | undefined;
  #watchFiles = new Set<string>();

  constructor(options: ResolvedOptions) {
    this.#options = options;
  }

  /** The pipeline files, what they import, and the paths that the `pipelines` option names. */
  get watchPaths(): string[] {
    const named = (this.#options.pipelines ?? []).flatMap((item) =>
      typeof item === "string" && !item.includes("://") ? resolve(this.#options.root, item) : [],
    );
    return [...named, ...this.#watchFiles];
  }

  /** Bundles anew on each call: no list of files tells when an import would now resolve to something else. */
  async find(): Promise<PipelineCode[]> {
    const { root, routes, pipelines = [root] } = this.#options;
    const found = new Set<string | UserPipeline>();
    if (routes.length > 0) found.add(await (this.#ofRoutes ??= this.#routesOption()));
    for (const item of pipelines) {
      if (typeof item === "string") for (const path of await this.#filesOf(item)) found.add(path);
      else found.add(memo(this.#inline, item, () => describe(item, 'the option "pipelines"')));
    }
    const watchFiles = new Set<string>();
    return allOrProblems(found, async (item) => {
      if (typeof item !== "string") return item;
      const { bundlePipelineFile } = await import("../loader/load.ts");
      return { ...(await bundlePipelineFile(item, root, watchFiles)), origin: displayPath(root, item) };
    }).finally(() => (this.#watchFiles = watchFiles));
  }

  /** Pins the remote pipelines that had no pin. */
  async savePins(): Promise<void> {
    if (Object.keys(this.#newPins).length === 0) return;
    await writePins(this.#options.storeDir, this.#newPins);
    for (const key of Object.keys(this.#newPins)) delete this.#newPins[key];
  }

  async #routesOption(): Promise<UserPipeline> {
    const { routes, versions = [] } = this.#options;
    const origin = 'the option "routes"';
    const [{ checkRoute }, { buildDAG }] = await Promise.all([
      import("../pipeline/route.ts"),
      import("../ucd/define.ts"),
    ]);
    routes.forEach(checkRoute);
    const { errors } = buildDAG(routes);
    if (errors.length > 0) throw new Error(`${errors.map(({ message }) => message).join("\n  ")}\n  in ${origin}`);
    return { definition: { versions, routes }, origin };
  }

  async #filesOf(text: string): Promise<string[]> {
    const { root, pipelines } = this.#options;
    const locator = pipelines ? parsePipelineLocator(text) : { kind: "local" as const, path: text };
    const path = locator.kind === "local" ? resolve(root, locator.path) : await this.#fetch(text, locator);
    const info = statSync(path, { throwIfNoEntry: false });
    if (!info && pipelines) throw new Error(`The option "pipelines" names "${text}", which doesn't exist`);
    if (!info?.isDirectory()) return info ? [path] : [];
    const { files, issues } = await discoverPipelineFiles({ repositoryPath: path });
    throwIssues(issues);
    return files.map(({ filePath }) => filePath);
  }

  async #fetch(text: string, locator: RemotePipelineLocator): Promise<string> {
    const { storeDir, lockfile, offline } = this.#options;
    const key = formatLocator(locator);
    const commitSha = (lockfile === false ? undefined : (await readPins(storeDir))[key]) ?? this.#newPins[key];
    if (commitSha === undefined && lockfile === "frozen") {
      throw new Error(
        `The pipeline ${text} is not pinned to a commit, and the lockfile is frozen.\n  Pin it with \`npx vite-plugin-ucd pipelines update\`.`,
      );
    }
    const known = this.#remoteFolders.get(`${text} ${commitSha}`);
    if (known) return known;
    const { ensureRemoteLocator } = await import("../loader/remote/sync.ts");
    const { materializePipelineLocator } = await import("../loader/materialize.ts");
    const synced = await ensureRemoteLocator(locator, { commitSha, offline });
    throwIssues(synced.issues);
    const { filePath, repositoryPath, issues } = await materializePipelineLocator(locator, {
      commitSha: synced.commitSha,
    });
    throwIssues(issues);
    if (commitSha === undefined && lockfile === "update") this.#newPins[key] = synced.commitSha;
    const path = (filePath ?? repositoryPath)!;
    this.#remoteFolders.set(`${text} ${lockfile === false ? undefined : synced.commitSha}`, path);
    return path;
  }
}

function describe(definition: PipelineOptions, origin: string): UserPipeline {
  try {
    // Inputs of its own may have versions that Unicode never had.
    const check = definition.inputs?.length ? fullVersion : checkVersion;
    return { definition, origin, versions: definition.versions.map((version) => check(version)) };
  } catch (cause) {
    throw new Error(`${(cause as Error).message}\n  in ${origin}`, { cause });
  }
}

function throwIssues(issues: readonly PipelineLoaderIssue[]): void {
  if (issues.length > 0) throw new Error(issues.map(({ message }) => message).join("\n"));
}
