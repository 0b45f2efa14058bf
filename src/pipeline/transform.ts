import type { Logger } from "../support/logger.ts";
import type { FileContext } from "./file.ts";
import type { RunContext } from "./row.ts";

export interface TransformContext {
  version: string;
  file: FileContext;
  logger?: Logger;
}

export interface PipelineTransformDefinition<Input = never, Output = unknown> {
  id: string;
  fn: (context: TransformContext, rows: AsyncIterable<Input>) => AsyncIterable<Output>;
}

export type InferTransformInput<T> = T extends PipelineTransformDefinition<infer Input> ? Input : never;
export type InferTransformOutput<T> = T extends PipelineTransformDefinition<never, infer Output> ? Output : never;

/** The rows that come out of a chain. */
export type ChainTransforms<Row, Transforms> = Transforms extends readonly [...unknown[], infer Last]
  ? InferTransformOutput<Last>
  : Transforms extends readonly []
    ? Row
    : Transforms extends readonly (infer Any)[]
      ? Row | InferTransformOutput<Any>
      : never;

/** What a chain has to be for each link to accept the rows of the one before. */
export type ValidChain<Row, Transforms> = Transforms extends readonly [infer First, ...infer Rest]
  ? readonly [PipelineTransformDefinition<Row>, ...ValidChain<InferTransformOutput<First>, Rest>]
  : Transforms extends readonly []
    ? readonly []
    : readonly PipelineTransformDefinition<Row>[];

export function definePipelineTransform<Input, Output>(transform: {
  id: string;
  fn: (context: TransformContext & RunContext, rows: AsyncIterable<Input>) => AsyncIterable<Output>;
}): PipelineTransformDefinition<Input, Output> {
  if (typeof transform?.fn !== "function") throw new TypeError(`Transform "${transform?.id}" needs a function as fn`);
  return transform as PipelineTransformDefinition<Input, Output>;
}

/** Pipes rows through transforms, one row at a time. */
export function applyTransforms<Row, const Transforms extends readonly PipelineTransformDefinition[]>(
  context: TransformContext,
  rows: AsyncIterable<Row>,
  transforms: Transforms & NoInfer<ValidChain<Row, Transforms>>,
): AsyncIterable<ChainTransforms<Row, Transforms>> {
  let stream: AsyncIterable<unknown> = rows;
  for (const transform of transforms) stream = transform.fn(context, stream as AsyncIterable<never>);
  return stream as AsyncIterable<ChainTransforms<Row, Transforms>>;
}
