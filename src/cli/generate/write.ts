import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { removeAbandonedWrites, retryIfBusy, temporaryBeside } from "../../fs/atomic.ts";
import { messageOf } from "../../support/errors.ts";

export interface Output {
  path: string;
  text: string;
}

/** An absolute path with its links followed, as far as it exists. */
export function realPathOf(path: string): string {
  const full = resolve(path);
  if (fs.existsSync(full)) return fs.realpathSync(full);
  return dirname(full) === full ? full : join(realPathOf(dirname(full)), basename(full));
}

export function unwritable(path: string, cause: unknown): Error {
  // Node's message goes on to name a temporary file.
  return new Error(`${path} can't be written: ${messageOf(cause).replace(/, \w+(?: '.*)?$/, "")}`, { cause });
}

/** Deletes what a killed run left beside these files. */
export async function clearUp(paths: readonly string[]): Promise<void> {
  for (const path of paths) await removeAbandonedWrites(dirname(realPathOf(path)));
}

/** Replaces all the files or none. Each is whole on the disk, beside its place, before the first is moved there. */
export async function writeTogether(outputs: readonly Output[]): Promise<void> {
  const temporaries: string[] = [];
  const stage = (target: string, data: string | Uint8Array, mode: number | undefined): string => {
    const temporary = temporaryBeside(target);
    fs.mkdirSync(dirname(target), { recursive: true });
    temporaries.push(temporary);
    fs.writeFileSync(temporary, data, { flag: "wx", flush: true, mode });
    // The umask has cut the mode.
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    return temporary;
  };

  const undo: (() => void)[] = [];
  let failing = "";
  try {
    const moves = outputs.map(({ path, text }, index) => {
      const target = realPathOf((failing = path));
      const mode = fs.existsSync(target) ? fs.statSync(target).mode & 0o7777 : undefined;
      if (mode !== undefined) fs.accessSync(target, fs.constants.W_OK);
      const mayReturn = mode !== undefined && index < outputs.length - 1;
      return {
        path,
        target,
        next: stage(target, text, mode),
        old: mayReturn && stage(target, fs.readFileSync(target), mode),
      };
    });
    for (const { path, target, next, old } of moves) {
      failing = path;
      await retryIfBusy(() => fs.renameSync(next, target));
      undo.push(() => (old ? fs.renameSync(old, target) : fs.rmSync(target)));
    }
  } catch (cause) {
    for (const step of undo) await retryIfBusy(step);
    throw unwritable(failing, cause);
  } finally {
    for (const temporary of temporaries) fs.rmSync(temporary, { force: true });
  }
}
