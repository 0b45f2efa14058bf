import type { FileContext } from "../pipeline/file.ts";
import type { PipelineSourceDefinition, SourceBackend } from "../pipeline/source.ts";

/** What a project tells the sources that it uses. */
export interface SourceContext {
  /** Relative paths count from here. */
  root: string;
  /** Absolute. Downloads go in its `downloads` folder; `false` keeps them in memory only. */
  cacheDir: string | false;
  offline: boolean;
  /** The project's store, as messages show it, if this source is asked before it or in its place. */
  hiddenStore?: string;
  /** Download again, whatever the cache holds. */
  refresh?: boolean;
  /** Whether the lock allows these bytes. A cached copy that it refuses is fetched again; a refused download isn't kept. */
  accepts?(file: FileContext, bytes: Uint8Array): Promise<boolean>;
  /** Whether the lock has these very bytes, which shows that they are whole. */
  isLocked?(file: FileContext, bytes: Uint8Array): Promise<boolean>;
  /** Called with each file or folder on disk that a result depends on, before it is read. */
  observe?(path: string): void;
}

/** What to do about a download that `offline` forbids. */
export function offlineAdvice({ hiddenStore }: SourceContext): string {
  return hiddenStore === undefined
    ? 'Build once with a connection, or name a folder that has the file in the option "sources".'
    : `To build from vendored files, put ${JSON.stringify(hiddenStore)} last in the option "sources".`;
}

/** Where bytes come from. Only an edit to the user's own `folder` may change the lock unasked. */
export type SourceOrigin = "folder" | "embedded" | "vendored" | "download";

/** One of this package's sources: usable as it is, and rebound by each project to its own folders and rules. */
export interface UcdSource extends PipelineSourceDefinition {
  backend: SourceBackend;
  /** @internal */
  origin: SourceOrigin;
  /** @internal */
  bind(context: SourceContext): SourceBackend;
}

export function createSource(id: string, origin: SourceOrigin, bind: UcdSource["bind"]): UcdSource {
  return { id, origin, bind, backend: bind({ root: process.cwd(), cacheDir: false, offline: false }) };
}
