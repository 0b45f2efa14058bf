// Small steps on the disk are synchronous: a trip through the thread pool takes longer than they do.
import { mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, isRunning, readIfPresent, refuseDevice } from "./system.ts";

const TEMPORARY = /^\.ucd-(\d+)-[a-z\d]+\.tmp$/;
/** Each wait is 20 ms longer than the last. */
const BUSY_RETRIES = 22;
const SMALL_BYTES = 100_000;

/** A new name in the folder of `path`, which `removeAbandonedWrites` knows. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.ucd-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** Writes a file, making its folders. A reader sees the old content or the new, never a part. */
export async function writeFileAtomic(path: string, data: string | Uint8Array): Promise<void> {
  refuseDevice(basename(path));
  mkdirSync(dirname(path), { recursive: true });
  const temporary = temporaryBeside(path);
  try {
    await (data.length < SMALL_BYTES ? writeFileSync : writeFile)(temporary, data, { flag: "wx" });
    await retryIfBusy(() => renameSync(temporary, path));
  } catch (error) {
    await removePath(temporary).catch(() => {});
    throw error;
  }
}

/** Writes `text` unless the file holds it already, which spares watchers. Says whether it wrote. */
export async function writeIfChanged(path: string, text: string): Promise<boolean> {
  if ((await readIfPresent(path))?.toString() === text) return false;
  await writeFileAtomic(path, text);
  return true;
}

/** Deletes what killed writers left directly in `folder`. */
export async function removeAbandonedWrites(folder: string): Promise<void> {
  for (const name of await retryIfBusy(() => readdirSync(folder)).catch(() => [])) {
    const pid = TEMPORARY.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) await removePath(join(folder, name)).catch(() => {});
  }
}

/**
 * Runs a rename, a removal or the like, again and again for five seconds while Windows refuses it: it does so as
 * long as a reader or a virus scanner has the file open, or a folder is being deleted.
 */
export async function retryIfBusy<T>(action: () => T | Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await action();
    } catch (error) {
      const busy = process.platform === "win32" && ["EPERM", "EACCES", "EBUSY"].includes(codeOf(error) ?? "");
      if (!busy || attempt > BUSY_RETRIES) throw error;
      await sleep(attempt * 20);
    }
  }
}

/** Deletes a file or a whole folder, if it exists. */
export function removePath(path: string): Promise<void> {
  return retryIfBusy(() => rm(path, { recursive: true, force: true }));
}
