import type { PipelineError } from "./events.ts";
import { identityOf } from "./fingerprint.ts";
import { hashValue } from "../support/hash.ts";
import type { InputFile } from "./inputs.ts";
import { didYouMean } from "../support/suggest.ts";

/** Something that a resolver can read: an artifact, or a route's outputs. */
export class Readable {
  readonly value: unknown;
  /** The data files that it was made from. */
  readonly files: readonly InputFile[];
  /** Set for a pre-built artifact that failed. */
  readonly failure: PipelineError | undefined;
  #hash: string | undefined;
  /** The hash is an identity, which means nothing to another process. */
  opaque = false;

  constructor(
    value: unknown,
    files: readonly InputFile[],
    { failure, hash }: { failure?: PipelineError; hash?: string } = {},
  ) {
    this.#hash = hash;
    this.value = value;
    this.files = files;
    this.failure = failure;
  }

  get hash(): string {
    if (this.#hash === undefined) {
      const byContent = this.failure ? undefined : hashValue(this.value);
      this.opaque = byContent === undefined;
      this.#hash = byContent ?? identityOf(this);
    }
    return this.#hash;
  }
}

/** Artifacts by their key, and routes' outputs by `outputsKey`. */
export type Scope = ReadonlyMap<string, Readable>;

/** An id has no colon and a key has a route before its own, so this collides with neither. */
export function outputsKey(routeId: string): string {
  return `:${routeId}`;
}

/** Of a property that a derived one reads. */
export function tableKey(name: string): string {
  return `::${name}`;
}

export function readArtifact(scope: Scope, key: string): unknown {
  const found = scope.get(key);
  if (found?.failure) throw new Error(found.failure.message, { cause: found.failure.error });
  if (found) return found.value;
  const routeId = key.includes(":") ? key.slice(0, key.indexOf(":")) : undefined;
  if (routeId === undefined) {
    throw new Error(
      `Artifact "${key}" not found.${didYouMean(
        key,
        [...scope.keys()].filter((id) => !id.startsWith(":")),
      )}`,
    );
  }
  const why = scope.has(outputsKey(routeId)) ? `route "${routeId}" didn't emit it` : `add "artifact:${key}" to depends`;
  throw new Error(`Artifact "${key}" not found: ${why}`);
}

export function readOutputs(scope: Scope, routeId: string): unknown[] {
  const outputs = scope.get(outputsKey(routeId))?.value as unknown[] | undefined;
  if (!outputs)
    throw new Error(`The outputs of route "${routeId}" are out of reach: add "route:${routeId}" to depends`);
  return outputs;
}
