import { messageOf } from "../support/errors.ts";
import { storePath } from "../pipeline/file.ts";
import type { FileContext } from "../pipeline/file.ts";
import type { InputFile } from "../pipeline/inputs.ts";
import { memo } from "../support/memo.ts";
import type { HashedBytes } from "../pipeline/source.ts";
import { draftNotice, isDraft } from "../store/draft.ts";
import { matchesRecord, recordOf } from "../store/hash.ts";
import type { FileRecord } from "../store/hash.ts";
import type { FileRecords } from "../store/lock-format.ts";
import { readLockedFiles, recordFiles } from "../store/locked-files.ts";
import type { ResolvedOptions } from "./options.ts";
import { shippedRecord } from "./shipped-cache.ts";

export interface LockOptions {
  dir: string;
  /** `dir`, as messages show it. */
  shown: string;
  /** `"accept"` takes every change, for the command that updates the lock. */
  mode: ResolvedOptions["lockfile"] | "accept";
}

interface Reading {
  record: FileRecord;
  /** The lock had no such record. */
  isNew: boolean;
  /** It is read, but never locked. */
  isDraft?: boolean;
}

/** Holds the files that one run reads to the project's lock, and adds those that it should. */
export class Lock {
  readonly #options: LockOptions;
  readonly #locked = new Map<string, Promise<FileRecords>>();
  readonly #readings = new Map<InputFile, Reading>();
  readonly #used = new Set<InputFile>();

  constructor(options: LockOptions) {
    this.#options = options;
  }

  /** The store that holds it. */
  get dir(): string {
    return this.#options.dir;
  }

  async lockedRecord({ version, path }: Pick<FileContext, "version" | "path">): Promise<FileRecord | undefined> {
    if (this.#options.mode === false) return undefined;
    const records = await memo(this.#locked, version, () => readLockedFiles(this.#options.dir, version));
    return Object.hasOwn(records, storePath(path)) ? records[storePath(path)] : undefined;
  }

  /** Whether the bytes agree with the lock, as those of a file that it lacks do. */
  async accepts(file: FileContext, bytes: Uint8Array): Promise<boolean> {
    const locked = this.#options.mode === "accept" ? undefined : await this.lockedRecord(file);
    return !locked || matchesRecord(bytes, locked);
  }

  /** Throws if the lock forbids these bytes. `isOwn`: a change would be the user's own edit. */
  async check(input: InputFile, { hash, read }: HashedBytes, isOwn: boolean): Promise<void> {
    const { mode, shown } = this.#options;
    const locked = await this.lockedRecord(input.file);
    if (locked && (locked.fileHash === `sha256:${hash}` || matchesRecord(read(), locked)))
      return void this.#readings.set(input, { record: locked, isNew: false });

    const embedded = shippedRecord(hash);
    const record = embedded ?? recordOf(read());
    if (!embedded && isDraft(read())) {
      if (mode === false || (mode === "update" && !locked))
        return void this.#readings.set(input, { record, isNew: true, isDraft: true });
      const remedy = "A draft can't be locked. To build with it, set lockfile to false, or read a copy from a folder.";
      throw new Error(`${draftNotice(input.file.version)}: ${input.location}\n  ${remedy}`);
    }
    const name = `${input.file.version}/${storePath(input.file.path)}`;
    if (mode === "frozen" || (locked && mode === "update" && !isOwn)) {
      const lines = [
        locked
          ? `${input.location} differs from ${name} as locked in ${shown}`
          : `${input.location} is not locked in ${shown}, and the lockfile is frozen`,
        `locked: ${locked?.fileHash ?? "nothing"}`,
        `found:  ${record.fileHash}`,
        `If this is right, accept it with \`npx vite-plugin-ucd lock update${locked ? "" : ` ${name}`}\`.`,
      ];
      throw new Error(lines.join("\n  "));
    }
    this.#readings.set(input, { record, isNew: true });
  }

  recordFor(input: InputFile): FileRecord | undefined {
    return this.#readings.get(input)?.record;
  }

  /** Marks files to be locked. Only those behind a good result are, so a damaged file never enters the lock. */
  use(inputs: readonly InputFile[]): void {
    for (const input of inputs)
      if (this.#readings.has(input) && !this.#readings.get(input)!.isDraft) this.#used.add(input);
  }

  async save(): Promise<void> {
    const { mode, dir, shown } = this.#options;
    if (mode !== "update" && mode !== "accept") return;
    if (this.#used.size === 0) return;
    const changes: Record<string, FileRecords> = {};
    // A record that another process changed since it was checked is theirs; one that has gone is put back.
    const checked: Record<string, FileRecords> = {};
    const saved = [...this.#used].map((input) => {
      const reading = this.#readings.get(input)!;
      ((reading.isNew ? changes : checked)[input.file.version] ??= {})[storePath(input.file.path)] = reading.record;
      return reading;
    });
    await recordFiles(dir, changes, checked).catch((cause: unknown) => {
      const remedy = 'Where the project is read-only, set lockfile to "frozen" or false.';
      throw new Error(`The lock in ${shown} can't be written: ${messageOf(cause)}\n  ${remedy}`, { cause });
    });
    for (const reading of saved) reading.isNew = false;
  }
}
