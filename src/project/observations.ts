import { readdirSync, statSync } from "node:fs";
import type { FileListener } from "../loader/host.ts";

type Probe = () => string | Promise<string>;

/** Changes whenever the file does. A folder's own times are left out, since its listing is what counts. */
export function stampOf(path: string): string {
  try {
    const info = statSync(path);
    return info.isDirectory() ? "folder" : `${info.ino} ${info.size} ${info.mtimeMs} ${info.ctimeMs}`;
  } catch {
    return "absent";
  }
}

function listingOf(path: string): string {
  try {
    return readdirSync(path).join("/");
  } catch {
    return "absent";
  }
}

/** What results were made from, so that a later build or a watcher can tell whether they still hold. */
export class Observations {
  /** The files and folders to watch. */
  readonly paths: Set<string> = new Set();
  readonly #probes: { probe: Probe; seen: string; path?: string }[] = [];
  readonly #written = new Set<string>();

  addPath(path: string, probe: (path: string) => string = stampOf): void {
    if (this.paths.has(path) || this.#written.has(path)) return;
    this.paths.add(path);
    this.#probes.push({ probe: () => probe(path), seen: probe(path), path });
  }

  add(probe: Probe, seen: string): void {
    this.#probes.push({ probe, seen });
  }

  /** For the files that a pipeline's own code uses. */
  readonly listener: FileListener = (use, path) => {
    if (use === "list") return this.addPath(path, listingOf);
    // A folder that is only asked about may be the root of the disk.
    if (stampOf(path) === "folder") return;
    if (use === "read") return this.addPath(path);
    // A route that reads the file too would otherwise set itself off again and again.
    this.paths.delete(path);
    this.#written.add(path);
  };

  async changed(): Promise<boolean> {
    for (const { probe, seen, path } of this.#probes)
      if (!this.#written.has(path!) && (await probe()) !== seen) return true;
    return false;
  }
}
