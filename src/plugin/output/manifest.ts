import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { NormalizedOutputOptions, OutputBundle } from "rolldown";
import { sha256 } from "../../support/hash.ts";
import type { Context } from "../host.ts";

/** Which entries each manifest was last written for. A second build has plugins of its own, so this is the process's. */
const written = new Map<string, { entries: string; hash: string }>();

/** Warns if `files` are about to replace those of another build into the same folder, such as a service worker's. */
export function warnOfClash(
  context: Context,
  bundle: OutputBundle,
  outputFolder: string,
  files: Record<string, string>,
): void {
  const [fileName = ""] = Object.keys(files);
  const path = resolve(outputFolder, fileName);
  const ids = Object.values(bundle).flatMap((file) =>
    file.type === "chunk" && file.isEntry ? [file.facadeModuleId] : [],
  );
  const now = { entries: ids.toSorted().join("\n"), hash: sha256(JSON.stringify(files)) };
  const before = written.get(path);
  written.set(path, now);
  if (!before || before.entries === now.entries || before.hash === now.hash || !existsSync(path)) return;
  context.warn(
    `This build replaces ${fileName} and the lock beside it, which another build wrote into the same folder. Set the option "manifest" of one of them to another folder, or to false.`,
  );
}

export function folderOf({ dir, file = "." }: NormalizedOutputOptions, cwd: string): string {
  return resolve(cwd, dir ?? dirname(file));
}
