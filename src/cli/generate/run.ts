import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { displayPath } from "../../support/paths.ts";
import { messageOf } from "../../support/errors.ts";
import { warn } from "../output.ts";
import type { Bundle, Entry } from "./bundle.ts";

/** An entry's exports, in the order of their names. */
export type Exports = Map<string, unknown>;

export async function runBundle({ format, code, map }: Bundle, entry: Entry): Promise<Exports> {
  const folder = mkdtempSync(join(tmpdir(), "ucd-generate-"));
  const path = join(folder, format === "cjs" ? "entry.cjs" : "entry.mjs");
  const removeFolder = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  // Otherwise an entry that calls `process.exit()` would pass --check.
  const onExit = (): void => {
    removeFolder();
    warn(`The entry ${entry.shown} ended the process, or waits for something that never comes.`);
    process.exitCode = 1;
  };
  let exported: Record<string, unknown>;
  process.once("exit", onExit).setSourceMapsEnabled(true);
  try {
    const link = map && `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}`;
    writeFileSync(path, `${code}\n${link ?? ""}`);
    exported = format === "cjs" ? createRequire(path)(path) : await import(pathToFileURL(path).href);
  } catch (cause) {
    throw new Error(`The entry ${entry.shown} threw: ${messageOf(cause)}${placeOf(cause, folder)}`, { cause });
  } finally {
    process.off("exit", onExit).setSourceMapsEnabled(false);
    removeFolder();
  }
  const names = Object.keys(exported).toSorted();
  if (names.length === 0) throw new Error(`The entry ${entry.shown} exports nothing.`);
  return new Map(names.map((name) => [name, exported[name]]));
}

/** The innermost frame that lies in one of the user's files. */
function placeOf(error: unknown, folder: string): string {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  for (const [, file, position] of stack.matchAll(/^\s+at (?:.*? \()?((?:file:|\/|\w:).*?)(:\d+:\d+)\)?$/gm)) {
    if (file!.includes(folder) || /node_modules|virtual:/.test(file!)) continue;
    return `\n  at ${displayPath(process.cwd(), file!.startsWith("file:") ? fileURLToPath(file!) : file!)}${position}`;
  }
  return "";
}
