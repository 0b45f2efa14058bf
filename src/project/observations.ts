import { statSync } from "node:fs";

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

/** What results were made from, so that a later build or a watcher can tell whether they still hold. */
export class Observations {
  /** The files and folders to watch. */
  readonly paths: Set<string> = new Set();
  readonly #probes: { probe: Probe; seen: string }[] = [];

  addPath(path: string, seen?: string): void {
    if (this.paths.has(path)) return;
    this.paths.add(path);
    this.add(() => stampOf(path), seen ?? stampOf(path));
  }

  add(probe: Probe, seen: string): void {
    this.#probes.push({ probe, seen });
  }

  async changed(): Promise<boolean> {
    for (const { probe, seen } of this.#probes) if ((await probe()) !== seen) return true;
    return false;
  }
}
