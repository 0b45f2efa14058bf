// Compiled by pipeline.test.ts. A line marked @ts-expect-error that compiles is an error too.
import { expectTypeOf } from "vitest";
import {
  applyTransforms,
  artifact,
  builtinRoute,
  byName,
  definePipeline,
  definePipelineArtifact,
  definePipelineRoute,
  definePipelineSource,
  definePipelineTransform,
  propertyJsonResolver,
  sortByCodePoint,
  standardParser,
  unicodeDataParser,
} from "vite-plugin-ucd/pipeline";
import type {
  InferArtifactValue,
  InferPipelineOutput,
  InferPipelineRouteIds,
  InferRouteDepends,
  InferRouteId,
  InferRouteOutput,
  InferTransformOutput,
  ParsedRow,
  PipelineRouteDefinition,
  PropertyJson,
} from "vite-plugin-ucd/pipeline";
import { embeddedSource } from "vite-plugin-ucd";
import { z } from "zod";

const common = { filter: byName("A.txt"), parser: standardParser };
const versions = ["16.0.0"];

const toText = definePipelineTransform({
  id: "text",
  async *fn(_ctx, rows: AsyncIterable<ParsedRow>) {
    for await (const row of rows) yield row.kind as string;
  },
});
const toLength = definePipelineTransform<string, number>({
  id: "length",
  async *fn(_ctx, rows) {
    for await (const row of rows) yield row.length;
  },
});
expectTypeOf<InferTransformOutput<typeof toText>>().toEqualTypeOf<string>();

const names = definePipelineRoute({
  id: "names",
  filter: byName("UnicodeData.txt"),
  emits: { table: artifact(z.map(z.string(), z.string())) },
  parser: unicodeDataParser,
  resolver: async (ctx, rows) => {
    for await (const row of rows) expectTypeOf(row.meta.characterName).toEqualTypeOf<string>();
    ctx.emitArtifact("table", new Map([["a", "b"]]));
    // @ts-expect-error: the value doesn't fit the schema
    ctx.emitArtifact("table", new Map([["a", 1]]));
    // @ts-expect-error: not declared
    ctx.emitArtifact("other", new Map());
    return [];
  },
});

const lengths = definePipelineRoute({
  ...common,
  id: "lengths",
  depends: ["artifact:names:table", "route:Line_Break", "route:kMandarin"],
  transforms: [sortByCodePoint, toText, toLength],
  resolver(ctx, rows) {
    expectTypeOf(rows).toEqualTypeOf<AsyncIterable<number>>();
    expectTypeOf(ctx.getArtifact("names:table")).toEqualTypeOf<unknown>();
    expectTypeOf(ctx.getArtifact<Map<string, string>>("names:table")).toEqualTypeOf<Map<string, string>>();
    ctx.getArtifact("pre-built");
    // @ts-expect-error: not among the dependencies
    ctx.getArtifact("names:tabel");
    return { total: 1 };
  },
});
expectTypeOf<InferRouteId<typeof lengths>>().toEqualTypeOf<"lengths">();
expectTypeOf<InferRouteDepends<typeof lengths>[0]>().toEqualTypeOf<"artifact:names:table">();
expectTypeOf<InferRouteOutput<typeof lengths>>().toEqualTypeOf<{ total: number }>();

// @ts-expect-error: toLength takes strings, not rows
definePipelineRoute({ ...common, id: "x", transforms: [toLength], resolver: () => [] });
// @ts-expect-error: toText takes rows, not numbers
definePipelineRoute({ ...common, id: "x", transforms: [toText, toLength, toText], resolver: () => [] });
// @ts-expect-error: the resolver takes rows, not strings
definePipelineRoute({ ...common, id: "x", transforms: [toText], resolver: propertyJsonResolver });
// @ts-expect-error: no dependency
definePipelineRoute({ ...common, id: "x", depends: ["names"], resolver: () => [] });

declare const parsed: AsyncIterable<ParsedRow>;
expectTypeOf(applyTransforms({} as never, parsed, [toText, toLength])).toEqualTypeOf<AsyncIterable<number>>();

const count = definePipelineArtifact({ id: "count", build: async () => 1 });
expectTypeOf<InferArtifactValue<typeof count>>().toEqualTypeOf<number>();

const memory = definePipelineSource({
  id: "memory",
  backend: { listFiles: async () => [], readFile: async (file) => file.path },
  includes: byName("A.txt"),
});
const pipeline = definePipeline({
  versions,
  inputs: [embeddedSource(), memory],
  artifacts: [count],
  routes: [lengths, names, builtinRoute("Script")],
});
expectTypeOf<InferPipelineOutput<typeof pipeline>>().toEqualTypeOf<{ total: number } | PropertyJson>();
expectTypeOf<InferPipelineRouteIds<typeof pipeline>>().toEqualTypeOf<"lengths" | "names" | "Script">();

// @ts-expect-error: "names" is missing
definePipeline({ versions, routes: [lengths] });
const misspelt = definePipelineRoute({
  ...common,
  id: "x",
  depends: ["artifact:names:tabel"],
  resolver: propertyJsonResolver,
});
// @ts-expect-error: "names" emits no "tabel"
definePipeline({ versions, routes: [names, misspelt] });
// @ts-expect-error: no such property
builtinRoute("Line_Brake");

declare const unchecked: PipelineRouteDefinition[];
definePipeline({ versions, routes: unchecked });
definePipeline({ versions, routes: [], fallback: { parser: standardParser, resolver: propertyJsonResolver } });
definePipeline({
  versions,
  routes: [definePipelineRoute({ ...common, id: "inline", resolver: propertyJsonResolver })],
});
