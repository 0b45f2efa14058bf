import { statSync } from "node:fs";
import { resolve } from "node:path";
import { discoverPipelineFiles } from "../loader/discover.ts";
import type { PipelineLoaderIssue } from "../loader/errors.ts";
import { formatLocator, parsePipelineLocator } from "../loader/locator.ts";
import type { RemotePipelineLocator } from "../loader/types.ts";
import type { PipelineOptions } from "../pipeline/definition-types.ts";
import { checkGraph } from "../pipeline/dag.ts";
import { checkRoute } from "../pipeline/route.ts";
import { displayPath } from "../sources/directory.ts";
import { library } from "../ucd/library.ts";
import { Observations, stampOf } from "./observations.ts";
import type { ResolvedOptions } from "./options.ts";
import { readPins, writePins } from "./pins.ts";
import type { Pins } from "./pins.ts";
import { checkVersion } from "./versions.ts";

/** A pipeline of the user's, wherever it was defined. */
export interface UserPipeline {
  definition: PipelineOptions;
  /** In full form. Absent for the `routes` option, which runs for any version. */
  versions?: readonly string[];
  /** Its file or option, as messages show it. */
  origin: string;
}

interface LoadedFile {
  pipelines: UserPipeline[];
  problems: string[];
  observations: Observations;
}

/** Finds and loads a project's pipelines, and loads a file again only after it or one of its imports changed. */
export class PipelineSet {
  readonly #options: ResolvedOptions;
  readonly #inline = new Map<object, UserPipeline>();
  readonly #remoteFolders = new Map<string, string>();
  readonly #newPins: Pins = {};
  #files = new Map<string, LoadedFile>();

  constructor(options: ResolvedOptions) {
    this.#options = options;
  }

  /** The pipeline files, what they import, and the paths that the `pipelines` option names. */
  get watchPaths(): string[] {
    const named = (this.#options.pipelines ?? []).flatMap((item) =>
      typeof item === "string" && !item.includes("://") ? resolve(this.#options.root, item) : [],
    );
    return [...named, ...[...this.#files.values()].flatMap(({ observations }) => [...observations.paths])];
  }

  /** An unchanged pipeline is the same object from call to call. */
  async load(): Promise<UserPipeline[]> {
    const { root, routes, pipelines = [root] } = this.#options;
    const files = new Map<string, LoadedFile>();
    const found = routes.length > 0 ? [this.#fromOption(routes, () => this.#routesOption())] : [];
    for (const item of pipelines) {
      if (typeof item !== "string") {
        found.push(this.#fromOption(item, () => describe(item, 'the option "pipelines"')));
        continue;
      }
      for (const path of await this.#filesOf(item)) {
        if (files.has(path)) continue;
        const known = this.#files.get(path);
        files.set(
          path,
          known && known.problems.length === 0 && !(await known.observations.changed())
            ? known
            : await this.#loadFile(path),
        );
        found.push(...files.get(path)!.pipelines);
      }
    }
    this.#files = files;
    const problems = [...files.values()].flatMap((file) => file.problems);
    if (problems.length > 0) throw new Error(problems.join("\n"));
    return [...new Set(found)];
  }

  /** Pins the remote pipelines that had no pin. */
  async savePins(): Promise<void> {
    if (Object.keys(this.#newPins).length === 0) return;
    await writePins(this.#options.storeDir, this.#newPins);
    for (const key of Object.keys(this.#newPins)) delete this.#newPins[key];
  }

  #fromOption(key: object, make: () => UserPipeline): UserPipeline {
    if (!this.#inline.has(key)) this.#inline.set(key, make());
    return this.#inline.get(key)!;
  }

  #routesOption(): UserPipeline {
    const { routes, versions = [] } = this.#options;
    const origin = 'the option "routes"';
    routes.forEach(checkRoute);
    const { errors } = checkGraph(routes, library);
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

  async #loadFile(path: string): Promise<LoadedFile> {
    const { root } = this.#options;
    const observations = new Observations();
    observations.addPath(path, stampOf(path));
    const { loadPipelineFile } = await import("../loader/load.ts");
    const { pipelines, issues, watchFiles } = await loadPipelineFile(path, { root });
    for (const file of watchFiles) observations.addPath(file);
    const origin = displayPath(root, path);
    const problems = issues.map(({ message }) => message);
    try {
      return { pipelines: pipelines.map((pipeline) => describe(pipeline, origin)), problems, observations };
    } catch (error) {
      return { pipelines: [], problems: [(error as Error).message], observations };
    }
  }
}

function describe(definition: PipelineOptions, origin: string): UserPipeline {
  try {
    return { definition, origin, versions: definition.versions.map((version) => checkVersion(version)) };
  } catch (cause) {
    throw new Error(`${(cause as Error).message}\n  in ${origin}`, { cause });
  }
}

function throwIssues(issues: readonly PipelineLoaderIssue[]): void {
  if (issues.length > 0) throw new Error(issues.map(({ message }) => message).join("\n"));
}
