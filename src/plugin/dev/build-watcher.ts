import { mkdtempSync, readdirSync, realpathSync, rmSync, watch, writeFileSync } from "node:fs";
import type { FSWatcher } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { isPipelineFile } from "../../loader/discover.ts";
import type { Project } from "../../project/project.ts";
import { SNAPSHOT_NAME } from "../../store/paths.ts";
import type { SharedProject } from "../shared-project.ts";
import { concerns, kindOf } from "./watched.ts";

/** Long enough for the host to begin its own rebuild, where it saw the change too. */
const SETTLE_MS = 100;

/** A folder, and those below it that a search for pipeline files enters. */
function foldersBelow(folder: string): string[] {
  try {
    const inner = readdirSync(folder, { withFileTypes: true }).filter(
      (entry) => entry.isDirectory() && isPipelineFile(folder, join(entry.name, "any.ucd-pipeline.ts")),
    );
    return [folder, ...inner.flatMap(({ name }) => foldersBelow(join(folder, name)))];
  } catch {
    return [];
  }
}

function nearestFolder(path: string): string {
  return kindOf(path) === "folder" || dirname(path) === path ? path : nearestFolder(dirname(path));
}

/**
 * A bundler's watcher follows only files that exist. This one sees files come and go, and when that changes a result,
 * writes to a file that the bundler does watch.
 */
export class BuildWatcher {
  readonly signalFile: string = join(realpathSync(mkdtempSync(join(tmpdir(), "vite-plugin-ucd-"))), "changes");
  /** The project's, as the latest build began. */
  revision = 0;
  readonly #shared: SharedProject;
  readonly #project: Project;
  readonly #watchers = new Map<string, FSWatcher>();
  #timer: NodeJS.Timeout | undefined;
  #signals = 0;
  #failed = false;
  #lockChanged = false;
  #closed = false;

  constructor(shared: SharedProject) {
    this.#shared = shared;
    this.#project = shared.project;
    this.#signal();
    process.once("exit", this.close);
  }

  /** After a build, which may have read from further folders. */
  update(failed: boolean): void {
    this.#failed = failed;
    this.#watchFolders();
  }

  readonly close = (): void => {
    this.#closed = true;
    process.off("exit", this.close);
    clearTimeout(this.#timer);
    for (const watcher of this.#watchers.values()) watcher.close();
    rmSync(dirname(this.signalFile), { recursive: true, force: true, maxRetries: 5 });
  };

  #watchFolders(): void {
    const { root, storeDir, pipelines = [root] } = this.#project.options;
    const searched = pipelines.filter((item) => typeof item === "string").map((path) => resolve(root, path));
    const folders = new Set([
      ...[...searched, storeDir].flatMap(foldersBelow),
      ...[storeDir, ...this.#project.watchPaths].map(nearestFolder),
    ]);
    for (const folder of this.#watchers.keys()) if (!folders.has(folder)) this.#unwatch(folder);
    for (const folder of folders) if (!this.#watchers.has(folder) && !this.#closed) this.#watch(folder);
  }

  #watch(folder: string): void {
    try {
      const watcher = watch(folder, { persistent: false }, (_event, name) => this.#notice(join(folder, name ?? "")));
      this.#watchers.set(
        folder,
        watcher.on("error", () => this.#unwatch(folder)),
      );
    } catch {
      // The folder has gone, or the system has no watch to spare. The bundler still sees edits.
    }
  }

  #unwatch(folder: string): void {
    this.#watchers.get(folder)?.close();
    this.#watchers.delete(folder);
  }

  #notice(path: string): void {
    // A watch ends with its folder, even if another takes the name.
    this.#unwatch(path);
    const isBehind = this.#failed || this.revision !== this.#shared.revision;
    if (!isBehind && !concerns(this.#project, path) && kindOf(path) !== "folder") return;
    this.#lockChanged ||= basename(path) === SNAPSHOT_NAME;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#check().catch(() => undefined), SETTLE_MS).unref();
  }

  async #check(): Promise<void> {
    // A build that the lock refused may pass once the lock is updated, though no data has changed.
    const mayPassNow = this.#failed && this.#lockChanged;
    this.#lockChanged = false;
    this.#watchFolders();
    await this.#shared.refresh();
    const { revision } = this.#shared;
    if ((revision !== this.revision || mayPassNow) && !this.#closed) this.#signal();
    this.revision = revision;
  }

  #signal(): void {
    writeFileSync(this.signalFile, String(this.#signals++));
  }
}
