import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import type { RolldownError } from "rolldown";
import { displayPath } from "./paths.ts";

/** Lines and columns count from 1. */
export interface SourceLocation {
  file: string;
  line?: number;
  column?: number;
}

/** Like `src/a.ts:3:14`. With `root`, a file inside it is shown from there. */
export function formatPlace({ file, line, column }: SourceLocation, root?: string): string {
  return [root === undefined ? file : displayPath(root, file), line, column].filter(Boolean).join(":");
}

export interface BundlerFault {
  /** The message without colours and labels. Rolldown's own messages show their place, and a plugin's don't. */
  problem: string;
  code: string | undefined;
  plugin: string | undefined;
  place: SourceLocation | undefined;
}

/** The one or more faults behind an error or a log of Rolldown, whose paths count from `cwd`. */
export function bundlerFaults(error: unknown, cwd: string): [BundlerFault, ...BundlerFault[]] {
  const unpack = ({ message, code, plugin, loc, id }: RolldownError): BundlerFault => {
    const file = loc?.file ?? id;
    const position = loc && { line: loc.line, column: loc.column + 1 };
    return {
      problem: stripVTControlCharacters(message)
        .replace(/^\[[\w-]+\] (?:Error: |Warning: )?/, "")
        .trimEnd(),
      code,
      plugin,
      place: file === undefined ? undefined : { file: resolve(cwd, file), ...position },
    };
  };
  const [first = error as RolldownError, ...others] = (error as { errors?: RolldownError[] }).errors ?? [];
  return [unpack(first), ...others.map(unpack)];
}

const PLACE = String.raw`(?:file:|[/\\]|\w:).*:\d+:\d+`;
/** A path may hold brackets, so only a frame's last character tells whether a function's name comes first. */
const FRAME = new RegExp(String.raw`^\s+at (?:(?:async )?(${PLACE})|.*? \((${PLACE})\))$`, "gm");

/** The innermost frame of an error's stack that lies in a file which `isUsers`, and not in Node or this package. */
export function thrownAt(error: unknown, isUsers: (file: string) => boolean = () => true): SourceLocation | undefined {
  const ownFolder = fileURLToPath(new URL(".", import.meta.url));
  for (const [, bare, named] of (error instanceof Error ? (error.stack ?? "") : "").matchAll(FRAME)) {
    const [, path = "", line, column] = /^(.*):(\d+):(\d+)$/.exec(bare ?? named!)!;
    const file = path.startsWith("file:") ? fileURLToPath(path) : path;
    if (!file.startsWith(ownFolder) && isUsers(file)) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
