import { statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { PREFIX } from "../../modules/ids.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Flags } from "../flags.ts";
import { UsageError } from "../output.ts";
import { realPathOf } from "./write.ts";

/** A module of the user's, or with `id` one of ours, for which `path` names no file. */
export interface Entry {
  shown: string;
  path: string;
  id?: string;
}

/** What a command line asks for. A flag that changes nothing for this output leaves no trace. */
export interface Request {
  entry: Entry;
  out: string;
  format: "esm" | "cjs" | "ts" | "json";
  /** The file for the declarations, if they get one. */
  dts: string | undefined;
  isLiteral: boolean;
  isEs5: boolean;
  /** The entry may have only a default export, which is the whole of `module.exports` or of the JSON. */
  isWhole: boolean;
}

const OUTPUTS: Record<string, { format: Request["format"]; dts?: string }> = {
  ".js": { format: "esm", dts: ".d.ts" },
  ".mjs": { format: "esm", dts: ".d.mts" },
  ".cjs": { format: "cjs", dts: ".d.cts" },
  ".ts": { format: "ts" },
  ".mts": { format: "ts" },
  ".json": { format: "json" },
};

export function requestOf(named: string, flags: Flags, root: string): Request {
  const out = flags.text("out");
  if (out === undefined) throw new UsageError("Name the file to write with --out, as in `--out src/unicode.mjs`");
  const extension = extname(out);
  const output = OUTPUTS[extension];
  if (!output) throw new UsageError(`--out must end in .js, .mjs, .cjs, .ts, .mts or .json, and ${out} doesn't`);
  if (/\.d\.m?ts$/.test(out)) throw new UsageError(`--out names ${out}, a declaration file, which can't hold code`);
  const entry = entryOf(named, root);
  if (realPathOf(entry.path) === realPathOf(out)) throw new UsageError(`--out names ${out}, which is the entry`);

  const asked = choiceOf(flags, "format", ["esm", "cjs"]);
  const format = extension === ".js" ? (asked ?? "esm") : output.format;
  if (asked && asked !== (format === "ts" ? "esm" : format)) {
    throw new UsageError(`A ${extension} file can't have --format ${asked}. Give --out a .js file, or drop the flag.`);
  }
  const isLiteral = format === "json" || flags.has("literal");
  const isEs5 = choiceOf(flags, "target", ["es5"]) !== undefined;
  if (isEs5 && !isLiteral) throw new UsageError("--target es5 needs --literal, since the decoders are ES2015");
  const isWhole = choiceOf(flags, "exports", ["named", "default"]) === "default";
  const dts = output.dts && flags.has("dts") ? out.slice(0, -extension.length) + output.dts : undefined;
  return { entry, out, format, dts, isLiteral, isEs5, isWhole };
}

function choiceOf<Choice extends string>(flags: Flags, name: string, choices: Choice[]): Choice | undefined {
  const text = flags.text(name);
  const choice = choices.find((each) => each === text?.toLowerCase());
  if (text === undefined || choice) return choice;
  throw new UsageError(`--${name} takes ${choices.join(" or ")}, not "${text}".${didYouMean(text, choices)}`);
}

/** A file, else an id with or without its prefix. */
function entryOf(text: string, root: string): Entry {
  const found = statSync(text, { throwIfNoEntry: false });
  if (found?.isFile()) return { shown: text, path: resolve(text) };
  // What only looks like an id is taken for one, so that the error says what is wrong with its version.
  const isId = text.startsWith(PREFIX) || /^(?:v?\d[\d.]*|latest)(?:\/|$)/i.test(text);
  if (!isId || /\.[cm]?[jt]sx?$/.test(text)) {
    const problem = found ? "is no file" : "doesn't exist";
    throw new UsageError(`The entry ${text} ${problem}. Name a module, or an id such as 17/Script/Greek.`);
  }
  const id = text.startsWith(PREFIX) ? text : PREFIX + text;
  return { shown: id.slice(PREFIX.length), path: join(root, "ucd-generate-entry.ts"), id };
}
