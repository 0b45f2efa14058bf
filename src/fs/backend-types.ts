export type BackendEntry =
  | { type: "file"; name: string; path: string }
  /** `children` is empty unless the listing is recursive. */
  | { type: "directory"; name: string; path: string; children: BackendEntry[] };

export interface BackendStat {
  type: "file" | "directory";
  size: number;
  mtime?: Date;
}

export interface ListOptions {
  recursive?: boolean;
}

export interface RemoveOptions {
  /** Needed to remove a directory. */
  recursive?: boolean;
  /** Makes a missing path no error. */
  force?: boolean;
}

export interface CopyOptions {
  /** Needed to copy a directory. */
  recursive?: boolean;
  /** @default true */
  overwrite?: boolean;
}

export interface ReadOperations {
  read(path: string): Promise<string>;
  readBytes(path: string): Promise<Uint8Array>;
  list(path: string, options?: ListOptions): Promise<BackendEntry[]>;
  /** Best effort: `false` also where the backend can't tell. `stat` says why. */
  exists(path: string): Promise<boolean>;
  stat(path: string): Promise<BackendStat>;
}

export interface WriteOperations {
  /** Makes the file's folders too. */
  write(path: string, data: string | Uint8Array): Promise<void>;
  mkdir(path: string): Promise<void>;
  remove(path: string, options?: RemoveOptions): Promise<void>;
  copy(sourcePath: string, destinationPath: string, options?: CopyOptions): Promise<void>;
}

export type BackendFeature = keyof WriteOperations;
export type BackendOperation = keyof ReadOperations | BackendFeature;

export interface BackendMeta {
  name: string;
  description?: string;
}

interface Payloads {
  read: [before: object, after: { content: string }];
  readBytes: [before: object, after: { data: Uint8Array }];
  list: [before: { recursive: boolean }, after: { entries: BackendEntry[] }];
  exists: [before: object, after: { result: boolean }];
  stat: [before: object, after: { stat: BackendStat }];
  write: [before: { data: string | Uint8Array }, after: object];
  mkdir: [before: object, after: object];
  remove: [before: Required<RemoveOptions>, after: object];
  copy: [before: { sourcePath: string; destinationPath: string } & Required<CopyOptions>, after: object];
}

/** Each hook's payload. */
export type BackendHooks = {
  [Op in BackendOperation as `${Op}:before`]: { path: string } & Payloads[Op][0];
} & {
  [Op in BackendOperation as `${Op}:after`]: { path: string } & Payloads[Op][0] & Payloads[Op][1];
} & {
  /** Only a copy has `sourcePath` and `destinationPath`. */
  error: { op: BackendOperation; path: string; error: Error; sourcePath?: string; destinationPath?: string };
};

export interface FileSystemBackend extends ReadOperations, WriteOperations {
  readonly meta: BackendMeta;
  /** The write operations that work; the others throw `BackendUnsupportedOperation`. */
  readonly features: ReadonlySet<BackendFeature>;
  /** Returns a function that removes the hook. */
  hook<Name extends keyof BackendHooks>(name: Name, handler: (payload: BackendHooks[Name]) => unknown): () => void;
  /** @internal The folder on disk, where processes can agree on who writes. */
  readonly folder?: string;
  /** @internal The file's path on disk or its URL, for messages. */
  locate?(path: string): string;
}
