import { join } from "node:path";
import * as z from "zod/mini";
import { writeIfChanged } from "../fs/atomic.ts";
import { withMutex } from "../fs/mutex.ts";
import { readIfPresent } from "../fs/system.ts";
import { renderJson } from "../store/lock-format.ts";

/** The commit of each remote pipeline, by its locator without the path. */
export type Pins = Record<string, string>;

// A file of its own, because UCD.js drops the keys of a lockfile that it doesn't know.
const FILE_NAME = "pipelines.json";

export async function readPins(storeDir: string): Promise<Pins> {
  const path = join(storeDir, FILE_NAME);
  const bytes = await readIfPresent(path);
  if (!bytes) return {};
  const schema = z.object({
    pinsVersion: z.literal(1),
    commits: z.record(z.string(), z.string().check(z.regex(/^[0-9a-f]{7,64}$/i))),
  });
  try {
    return schema.parse(JSON.parse(bytes.toString())).commits;
  } catch (cause) {
    throw new Error(
      `${path} is corrupt, or from a later release. Restore it, or delete it to pin the pipelines anew.`,
      { cause },
    );
  }
}

/** Adds or moves pins, and keeps the others. */
export async function writePins(storeDir: string, pins: Pins): Promise<void> {
  await withMutex(join(storeDir, ".pipelines.writing"), async () => {
    const commits = { ...(await readPins(storeDir)), ...pins };
    await writeIfChanged(join(storeDir, FILE_NAME), renderJson({ pinsVersion: 1, commits }));
  });
}
