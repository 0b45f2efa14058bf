import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installHost } from "../../loader/evaluate.ts";
import { formatPlace, thrownAt } from "../../support/error-place.ts";
import { messageOf } from "../../support/errors.ts";
import { warn } from "../output.ts";
import type { Bundle } from "./bundle.ts";
import type { Request } from "./request.ts";
import { checkStars } from "./stars.ts";

/** An entry's exports, in the order of their names. */
export type Exports = Map<string, unknown>;

export async function runBundle(bundle: Bundle, { entry, isWhole }: Request, root: string): Promise<Exports> {
  const { format, code, map } = bundle;
  if (format === "run") installHost(entry.path, root);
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
    const place = thrownAt(cause, (file) => !file.includes(folder) && !/node_modules|virtual:/.test(file));
    const at = place ? `\n  at ${formatPlace(place, process.cwd())}` : "";
    throw new Error(`The entry ${entry.shown} threw: ${messageOf(cause)}${at}`, { cause });
  } finally {
    process.off("exit", onExit).setSourceMapsEnabled(false);
    removeFolder();
  }
  if (bundle.isWhole) exported = { default: exported };
  const names = Object.keys(exported).toSorted();
  await checkStars(bundle.stars, names, format === "cjs");
  if (names.length === 0) throw new Error(`The entry ${entry.shown} exports nothing.`);
  if (isWhole && names.join() !== "default") {
    throw new Error(
      `--exports default needs a default export and no other, but ${entry.shown} has ${names.join(", ")}.`,
    );
  }
  return new Map(names.map((name) => [name, exported[name]]));
}
