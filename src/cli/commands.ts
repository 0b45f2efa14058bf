import type { Action } from "./action.ts";

export interface Command {
  /** In cac's syntax. */
  usage: string;
  description: string;
  /** Descriptions by flag. */
  options?: Record<string, string>;
  load(): Promise<Action>;
}

export const GLOBAL_OPTIONS: Record<string, string> = {
  "-c, --config <file>": "The Vite or Rolldown config that has the plugin",
  "--root <folder>": "The project's folder, and where its config is looked for",
  "-m, --mode <mode>": "The mode for a Vite config that is a function (default: production)",
  "--offline": "Make no request",
  "--online": 'Make requests even if the option "offline" is set',
  "--json": "Print the result as JSON",
};

const FROM = { "--from <source>": "A mirror's URL or a folder, in place of the project's sources or unicode.org" };
const FILTERS = {
  "--include <glob>": "Only these files; may be repeated",
  "--exclude <glob>": "Not these files; may be repeated",
};
const DOWNLOADS = {
  ...FROM,
  ...FILTERS,
  "--unihan": "Take the Unihan files too",
  "--force": "Download files that match their hash too",
  "--concurrency <count>": "Downloads at once (default: 5)",
};

export const COMMANDS: readonly Command[] = [
  {
    usage: "generate <entry>",
    description: "Write a module, or an id such as 17/Script/Greek, as one file that imports nothing",
    options: {
      "--out <file>": "The file: .js, .mjs, .cjs, .ts, .mts or .json",
      "--literal": "Run the entry, and write its exports as plain literals",
      "--format <format>": "What a .js file is: esm (default) or cjs",
      "--exports <mode>": "named (default); or default, to make that export the whole of module.exports or the JSON",
      "--target <target>": "es5, with --literal: ES5 syntax, and patterns without the flag u",
      "--no-dts": "Write no declaration file",
      "--check": "Write nothing, and fail if the files would change",
      "--force": "Replace files that this command didn't write",
    },
    load: async () => (await import("./generate/index.ts")).generate,
  },
  {
    usage: "diff <from> <to> [...ids]",
    description: "List what differs between two versions in ids such as Script/Greek; by default, in the locked files",
    options: { "--entry <file>": "Take the ids that this file imports; may be repeated" },
    load: async () => (await import("./diff/index.ts")).diff,
  },
  {
    usage: "store mirror [...targets]",
    description: "Vendor and lock the files of a <version>, or just those of an import such as 17/Script",
    options: { "--locked": "Only the files that are locked, which are those that builds read", ...DOWNLOADS },
    load: async () => (await import("./store-write.ts")).mirror,
  },
  {
    usage: "store sync [...versions]",
    description: "Bring the vendored files in line with the lock",
    options: {
      "--all": "Take files that are not locked too",
      "--clean-orphaned": "Delete vendored files that are not locked",
      "--remove-unavailable": "Take versions that upstream doesn't have off the lock",
      ...DOWNLOADS,
    },
    load: async () => (await import("./store-write.ts")).sync,
  },
  {
    usage: "store verify [...versions]",
    description: "Check the vendored files against the lock",
    options: {
      "--require-vendored": "Fail on any locked file that is not vendored",
      "--allow-missing": "Never fail on one",
      ...FROM,
    },
    load: async () => (await import("./store-read.ts")).verify,
  },
  {
    usage: "store analyze [...versions]",
    description: "Count the present, missing and orphaned files",
    options: { "--upstream": "Expect every file that upstream has, not only the locked ones", ...FROM, ...FILTERS },
    load: async () => (await import("./store-read.ts")).analyze,
  },
  {
    usage: "store compare <from> <to>",
    description: "List the files that differ between two versions",
    options: { "--upstream": "Compare upstream's files, not the locked ones", ...FROM, ...FILTERS },
    load: async () => (await import("./store-read.ts")).compare,
  },
  {
    usage: "lock update [...targets]",
    description: "Accept changes: of all locked files, a <version>, a <version>/<file> or a <version>/<Property>",
    options: {
      "--official": "Replace embedded files by the official ones, and vendor those",
      "--prune": "Unlock files that no source has",
      "--from <source>": "With --official: a mirror's URL or a folder, in place of unicode.org",
    },
    load: async () => (await import("./lock.ts")).update,
  },
  {
    usage: "lock remove <...versions>",
    description: "Take versions off the lock, with their snapshots and the vendored files that match it",
    load: async () => (await import("./lock-remove.ts")).remove,
  },
  {
    usage: "pipelines list",
    description: "List the project's pipelines and their routes",
    options: { "--mermaid": "Print the graph of routes as a Mermaid flowchart" },
    load: async () => (await import("./pipelines.ts")).list,
  },
  {
    usage: "pipelines run [...ids]",
    description: "Run all routes, or the pipelines and routes with these ids",
    options: { "-u, --unicode <version>": "Only for this version; may be repeated" },
    load: async () => (await import("./pipelines.ts")).run,
  },
  {
    usage: "pipelines update [...locators]",
    description: "Pin remote pipelines to the commits that their refs name now",
    load: async () => (await import("./pins.ts")).update,
  },
  {
    usage: "cache clear",
    description: "Delete cached downloads and route results",
    options: { "--pipelines": "Also the copies of this project's remote pipelines" },
    load: async () => (await import("./cache.ts")).clear,
  },
  {
    usage: "properties [version]",
    description: "List the properties that can be imported",
    load: async () => (await import("./properties.ts")).properties,
  },
  {
    usage: "inspect <character>",
    description: "Show the properties of a character, or of U+XXXX",
    options: {
      "-u, --unicode <version>": "The Unicode version",
      "-p, --property <name>": "Only this property; may be repeated",
      "--all": "Also the binary properties that it lacks, and those without a value",
    },
    load: async () => (await import("./inspect.ts")).inspect,
  },
];
