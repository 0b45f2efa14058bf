import { storePath } from "../pipeline/file.ts";
import type { InputFile } from "../pipeline/inputs.ts";
import type { FileRecord } from "../store/hash.ts";
import { AbsentError } from "../support/errors.ts";
import { memo } from "../support/memo.ts";
import type { AnswerCache } from "./answer-cache.ts";
import { filesIfSame } from "./basis.ts";
import type { Basis, Read } from "./basis.ts";
import { openData } from "./data.ts";
import type { Data } from "./data.ts";
import type { Properties } from "./engine/properties.ts";
import type { Reader } from "./engine/reader.ts";
import type { RunnerOptions } from "./engine/runner.ts";
import { runsFor } from "./pipelines.ts";
import type { Entry } from "./shipped-cache.ts";

/** A data file behind an answer. */
export interface SourceFile {
  version: string;
  /** As in a snapshot. */
  path: string;
  record: FileRecord;
  input: InputFile;
}

export interface Answer<Value> {
  value: Value;
  files: SourceFile[];
  /** No route had to run for it. */
  cached: boolean;
}

/** Gives plain JSON, which may depend on nothing but its key and what it takes from the reader. */
export type Make<Value> = (reader: Reader) => Promise<Value>;

export interface StateOptions extends Omit<RunnerOptions, "data"> {
  answers: AnswerCache;
  /** Someone listens to the events of routes, which only the engine sends. */
  hasListener: boolean;
}

/** One state of a project's files: the cache of answers, and behind it the engine, which is loaded on a miss. */
export class ProjectState {
  /** A question failed for a cause that may pass, as with a network. */
  hasFailed = false;
  readonly #options: StateOptions;
  readonly #data: Data;
  readonly #answers = new Map<string, Promise<Answer<unknown>>>();
  readonly #checks = new Map<Basis, Promise<InputFile[] | undefined>>();
  /** The reads that cached answers have spared the engine. */
  readonly #spared: Read[][] = [];
  #properties: Properties | undefined;

  constructor(options: StateOptions) {
    this.#options = options;
    this.#data = openData(options, options.observations);
  }

  /** Puts a question to the engine. */
  async ask<Result>(question: (properties: Properties) => Result | Promise<Result>): Promise<Result> {
    const { Properties } = await import("./engine/index.ts");
    try {
      return await question((this.#properties ??= new Properties({ ...this.#options, data: this.#data })));
    } catch (error) {
      this.hasFailed ||= !(error instanceof AbsentError);
      throw error;
    }
  }

  async reader(): Promise<Reader> {
    const { Reader } = await import("./engine/index.ts");
    return new Reader((question) => this.ask(question));
  }

  /** What `make` gives: from a cache, if all that it read then is the same now. */
  answer<Value>(key: string, make: Make<Value>): Promise<Answer<Value>> {
    return memo(this.#answers, key, () => this.#find(key, make)) as Promise<Answer<Value>>;
  }

  /** Runs the routes behind the cached answers so far, for those who show or go by the log of runs. */
  async runSpared(): Promise<void> {
    for (const reads of this.#spared) await (await this.reader()).confirms(reads).catch(() => false);
  }

  saveLocks(): Promise<void> {
    return this.#properties?.runner.saveLocks() ?? this.#data.lock.save();
  }

  async #find(key: string, make: Make<unknown>): Promise<Answer<unknown>> {
    const { answers } = this.#options;
    // A check that fails is a miss. Making the answer then meets the same fault, and reports it in full.
    const candidates: Entry[] = [];
    for await (const entry of answers.candidates(key)) {
      const { basis, value } = entry;
      candidates.unshift(entry);
      const inputs = await memo(this.#checks, basis, () => this.#checkFiles(basis).catch(() => undefined));
      if (!inputs) continue;
      this.#data.lock.use(inputs);
      this.#spared.push(basis.reads);
      return { value, files: this.#describe(inputs), cached: true };
    }

    const settle = async (value: unknown, reader: Reader, before?: Basis): Promise<Answer<unknown>> => {
      const basis = reader.basis((version) => this.#isBuiltin(version));
      const isNew = !before || (basis?.selections && JSON.stringify(basis) !== JSON.stringify(before));
      if (basis && isNew) await answers.keep(key, { basis, value });
      return { value, files: this.#describe([...reader.inputs]), cached: reader.cached };
    };
    for (const { basis, value } of candidates) {
      const reader = await this.reader();
      if (await reader.confirms(basis.reads).catch(() => false)) return settle(value, reader, basis);
    }
    const reader = await this.reader();
    return settle(await make(reader), reader);
  }

  async #checkFiles({ reads, selections }: Basis): Promise<InputFile[] | undefined> {
    const needsEngine = reads.some(([, [version]]) => this.#options.hasListener || !this.#isBuiltin(version));
    return selections && !needsEngine ? filesIfSame(this.#data.inputs, selections) : undefined;
  }

  #isBuiltin(version: string): boolean {
    return !this.#options.pipelines.some((pipeline) => runsFor(pipeline, version));
  }

  #describe(inputs: readonly InputFile[]): SourceFile[] {
    const locks = this.#properties?.runner ?? this.#data.lock;
    return inputs.map((input) => ({
      version: input.file.version,
      path: storePath(input.file.path),
      record: locks.recordFor(input)!,
      input,
    }));
  }
}
