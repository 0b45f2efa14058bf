import { statSync } from "node:fs";
import { extname, join, relative, resolve } from "node:path";
import { quote } from "../../codegen/declarations/type-text.ts";
import { PREFIX } from "../../modules/ids.ts";
import { Project } from "../../project/project.ts";
import type { Action } from "../action.ts";
import type { Flags } from "../flags.ts";
import { UsageError } from "../output.ts";
import { bundleEntry } from "./bundle.ts";
import type { Entry } from "./bundle.ts";
import { headerOf, statusOf, writeOutputs } from "./files.ts";
import { jsonFile, literalModule } from "./literal.ts";
import { canonicalId } from "./plugin.ts";
import { runBundle } from "./run.ts";

const DECLARATIONS: Record<string, string> = { ".js": ".d.ts", ".mjs": ".d.mts", ".cjs": ".d.cts" };

export const generate: Action = async (options, [named], flags) => {
  const out = flags.text("out");
  if (out === undefined) throw new UsageError("Name the file to write with --out, as in `--out src/unicode.js`");
  const extension = extname(out);
  const isJson = extension === ".json";
  if (!isJson && !DECLARATIONS[extension]) {
    throw new UsageError(`--out must end in .js, .mjs, .cjs or .json, and ${out} doesn't`);
  }
  const entry = entryOf(named!, options.root);
  if (entry.path === resolve(out)) throw new UsageError(`--out names ${out}, which is the entry`);
  const isLiteral = isJson || flags.has("literal");
  const format = extension === ".cjs" ? "cjs" : "esm";

  const project = new Project(options);
  const bundle = await bundleEntry(project, entry, isLiteral ? "run" : format);
  // Also where its code is written as it is, an entry that throws must not replace a file that works.
  const values = await runBundle(bundle, entry);
  const command = commandOf(entry.id && (await canonicalId(project, entry.id)), entry, out, flags);
  const texts = new Map<string, string>();
  if (isJson) texts.set(out, jsonFile(values));
  else {
    const header = headerOf(bundle.versions, command);
    texts.set(out, header + (isLiteral ? literalModule(values, format) : bundle.code));
    const { declarationsOf } = await import("./declarations.ts");
    const types = await declarationsOf(project, entry, values, isLiteral);
    texts.set(out.slice(0, -extension.length) + DECLARATIONS[extension], header + types);
  }

  const outputs = [...texts].map(([path, text]) => ({ path, text, status: statusOf(path, text) }));
  const outdated = outputs.filter(({ status }) => status !== "current");
  const files = outputs.map(({ path, status }) => ({ path, changed: status !== "current" }));
  const data = { versions: bundle.versions, files };
  const lines = files.filter(({ changed }) => !changed).map(({ path }) => `${path} is up to date`);
  if (flags.has("check")) {
    const found = outdated.map(({ path, status }) => `${path} is ${status === "missing" ? status : "out of date"}`);
    return { data, lines, problems: found.length > 0 ? [`${found.join(", and ")}. Run \`${command}\`.`] : [] };
  }
  await project.finish();
  await writeOutputs(outdated);
  return { data, lines: [...outdated.map(({ path }) => `Wrote ${path}`), ...lines] };
};

/** A file, else an id with or without its prefix. */
function entryOf(text: string, root: string): Entry {
  const found = statSync(text, { throwIfNoEntry: false });
  if (found?.isFile()) return { shown: text, path: resolve(text) };
  const isId = text.startsWith(PREFIX) || (/^\d[\d.]*(?:\/|$)/.test(text) && !/\.[cm]?[jt]sx?$/.test(text));
  if (!isId) {
    const problem = found ? "is no file" : "doesn't exist";
    throw new UsageError(`The entry ${text} ${problem}. Name a module, or an id such as 17/Script/Greek.`);
  }
  const id = text.startsWith(PREFIX) ? text : PREFIX + text;
  return { shown: id.slice(PREFIX.length), path: join(root, "ucd-generate-entry.ts"), id };
}

/** The command as it is run in the project's folder, however its paths were spelt this time. */
function commandOf(id: string | undefined, entry: Entry, out: string, flags: Flags): string {
  const place = (path: string): string => relative(flags.text("root") ?? ".", path).replaceAll("\\", "/");
  const [config, mode] = [flags.text("config"), flags.text("mode")];
  const words = [
    id ? id.slice(PREFIX.length) : place(entry.path),
    "--out",
    place(out),
    ...(flags.has("literal") ? ["--literal"] : []),
    ...(config === undefined ? [] : ["--config", place(config)]),
    ...(mode === undefined ? [] : ["--mode", mode]),
  ];
  return `npx vite-plugin-ucd generate ${words.map((word) => (/^[\w./@+-]+$/.test(word) ? word : quote(word))).join(" ")}`;
}
