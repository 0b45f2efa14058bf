import { posix, resolve } from "node:path";
import * as z from "zod/mini";
import type { PipelineDefinition } from "../pipeline/definition-types.ts";
import type { PipelineEvent } from "../pipeline/events.ts";
import type { PipelineRouteDefinition } from "../pipeline/route.ts";
import type { PipelineSourceDefinition } from "../pipeline/source.ts";
import { didYouMean } from "../support/suggest.ts";
import { normalizeVersion } from "../support/version.ts";
import { checkVersion } from "../ucd/versions.ts";

/** Paths are relative to Vite's `root` or Rolldown's `cwd`. */
export interface UcdPluginOptions {
  /**
   * The versions that may be imported; also what a variable version in `import()` ranges over.
   * @default any that is imported
   */
  versions?: readonly string[];
  /**
   * Folders, URLs or source definitions. A later one overrides an earlier one, file by file.
   * @default the project's store, the embedded data, then unicode.org
   */
  sources?: readonly (string | URL | PipelineSourceDefinition | PipelineSourceDefinition["backend"])[];
  /**
   * Routes to run beside the built-in ones. Their properties win.
   * @default []
   */
  routes?: readonly PipelineRouteDefinition[];
  /**
   * Locators (a file, a folder, `github://…`, `gitlab://…`) or pipeline definitions.
   * @default every `*.ucd-pipeline.ts`, `.mts`, `.js` or `.mjs` under the root
   */
  pipelines?: readonly (string | PipelineDefinition)[];
  /**
   * `true`: a JSON asset for each property in the bundle. `false`: only those that `?url` and `?href` need.
   * Globs over `<version>/<Property>`: those too, imported or not.
   * @default true
   */
  assets?: boolean | string | readonly string[];
  /**
   * The folder of the output that gets the manifest, the lock and the snapshots; `false` for none.
   * @default "ucd"
   */
  manifest?: string | false;
  /**
   * `"update"` records each newly read file. `"frozen"` writes nothing, and fails on a file that is new or changed.
   * @default "update"
   */
  lockfile?: "update" | "frozen" | false;
  /**
   * The project's lockfile, snapshots and vendored files.
   * @default ".ucd"
   */
  storeDir?: string;
  /**
   * Downloads, route results and modules; `false` for none.
   * @default "node_modules/.cache/vite-plugin-ucd"
   */
  cacheDir?: string | false;
  /**
   * Make no request, and fail with what is missing.
   * @default false
   */
  offline?: boolean;
  /**
   * A file to write exact types to, for all that this project can import.
   * @default false
   */
  dts?: string | false;
  /** Receives pipeline events. */
  onEvent?: (event: PipelineEvent) => unknown;
}

/** The options with their defaults, and with absolute paths. */
export interface ResolvedOptions extends Pick<UcdPluginOptions, "versions" | "sources" | "pipelines" | "onEvent"> {
  root: string;
  routes: readonly PipelineRouteDefinition[];
  assets: boolean | readonly string[];
  /** What the names of its files start with, such as `"ucd/"`. */
  manifest: string | false;
  lockfile: "update" | "frozen" | false;
  storeDir: string;
  cacheDir: string | false;
  offline: boolean;
  dts: string | false;
}

const has = (value: unknown, ...keys: string[]): boolean =>
  typeof value === "object" && value !== null && keys.some((key) => key in value);

const text = (): z.ZodMiniType => z.string().check(z.minLength(1));
const staysInside = (path: string): boolean => !/^(?:[\\/]|[a-z]:)|(?:^|[\\/])\.\.(?:[\\/]|$)/i.test(path);
const isSource = (value: unknown): boolean => value instanceof URL || has(value, "backend", "listFiles", "read");

/** Each option's schema, and what to tell a user who breaks it. Making them all would take 3 ms of every build. */
const RULES: Record<keyof UcdPluginOptions, [schema: () => z.ZodMiniType, expected: string]> = {
  versions: [
    () => z.array(z.custom((value) => typeof value === "string" && normalizeVersion(value))),
    'an array of versions such as "16.0.0"',
  ],
  sources: [() => z.array(z.union([text(), z.custom(isSource)])), "an array of folders, URLs or source definitions"],
  routes: [() => z.array(z.custom((value) => has(value, "resolver"))), "an array of routes from definePipelineRoute()"],
  pipelines: [
    () => z.array(z.union([text(), z.custom((value) => has(value, "_type"))])),
    "an array of locators or of pipelines from definePipeline()",
  ],
  assets: [() => z.union([z.boolean(), text(), z.array(text())]), 'true, false or globs such as ["16.0.0/*"]'],
  manifest: [
    () => z.union([z.string().check(z.minLength(1), z.refine(staysInside)), z.literal(false)]),
    "a relative path inside the output folder, or false",
  ],
  lockfile: [() => z.literal(["update", "frozen", false]), '"update", "frozen" or false'],
  storeDir: [text, "a path"],
  cacheDir: [() => z.union([text(), z.literal(false)]), "a path or false"],
  offline: [() => z.boolean(), "true or false"],
  dts: [
    () => z.union([z.string().check(z.regex(/\.d\.[cm]?ts$/)), z.literal(false)]),
    'a path that ends in ".d.ts", or false',
  ],
  onEvent: [() => z.custom((value) => typeof value === "function"), "a function"],
};

function show(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (typeof value === "object" && value !== null) return "an object";
  return typeof value === "string" ? JSON.stringify(value) : typeof value === "function" ? "a function" : String(value);
}

/** Throws an error that names each wrong or misspelt option. */
export function checkOptions(options: unknown): asserts options is UcdPluginOptions {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`The options must be an object, not ${show(options)}`);
  }
  const known = new Map(Object.entries(RULES));
  const problems = Object.entries(options).flatMap(([name, value]) => {
    const rule = known.get(name);
    if (!rule)
      return `There is no option "${name}".${didYouMean(name, known.keys()) || ` The options are ${[...known.keys()].join(", ")}.`}`;
    return value === undefined || rule[0]().safeParse(value).success
      ? []
      : `The option "${name}" must be ${rule[1]}, not ${show(value)}.`;
  });
  if (problems.length > 0) throw new TypeError(problems.join("\n  "));
  for (const version of (options as UcdPluginOptions).versions ?? []) checkVersion(version);
}

export function resolveOptions(options: UcdPluginOptions, root: string): ResolvedOptions {
  const { assets = true, manifest = "ucd", cacheDir = "node_modules/.cache/vite-plugin-ucd", dts = false } = options;
  return {
    ...options,
    root: resolve(root),
    versions: options.versions && [...new Set(options.versions.map((version) => checkVersion(version)))],
    routes: options.routes ?? [],
    assets: typeof assets === "string" ? [assets] : assets,
    manifest: manifest && posix.join("/", manifest.replaceAll("\\", "/"), "/").slice(1),
    lockfile: options.lockfile ?? "update",
    storeDir: resolve(root, options.storeDir ?? ".ucd"),
    cacheDir: cacheDir && resolve(root, cacheDir),
    offline: options.offline ?? false,
    dts: dts && resolve(root, dts),
  };
}
