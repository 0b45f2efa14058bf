// Compiled by types.test.ts. A line marked @ts-expect-error that compiles is an error too.
import { expectTypeOf } from "vitest";
import * as z from "zod";
import * as fs from "vite-plugin-ucd/fs";
import * as ucd from "vite-plugin-ucd/pipeline";
import * as stores from "vite-plugin-ucd/store";

declare const file: ucd.FileContext;
declare const rows: AsyncIterable<ucd.ParsedRow>;

// Data

expectTypeOf<ucd.PropertyJson["entries"]>().toEqualTypeOf<ucd.ResolvedEntry[]>();
expectTypeOf<ucd.PropertyJson["defaults"]>().toEqualTypeOf<ucd.DefaultRange[] | undefined>();
expectTypeOf<ucd.RowContext["property"]>().toEqualTypeOf<string | undefined>();
expectTypeOf<ucd.FileMetadata>().toEqualTypeOf<{ size: number; hash?: string; lastModified?: string }>();
expectTypeOf<ucd.StreamOptions>().toEqualTypeOf<{ chunkSize?: number; start?: number; end?: number }>();

// Sources

const memory = ucd.createMemorySource({ files: {} });
const named = ucd.createMemorySource({ id: "mine", files: { "1.0.0": [{ path: "a.txt", content: "", dir: "d" }] } });
expectTypeOf<ucd.InferSourceId<typeof memory | typeof named>>().toEqualTypeOf<"memory" | "mine">();
expectTypeOf(ucd.resolveSourceFiles(named, "1.0.0")).resolves.toEqualTypeOf<ucd.SourceFileContext[]>();
expectTypeOf<ucd.SourceFileContext["source"]>().toEqualTypeOf<{ id: string }>();

// Parsers, transforms and resolvers, each with a logger and its file's source

const parser: ucd.ParserFn = (ctx) => (ctx.logger.debug(ctx.file.source.id, { any: 1 }), rows);
const logged = ucd.definePipelineTransform({
  id: "logged",
  fn: (ctx, given: typeof rows) => (ctx.logger.info(ctx.file.source.id), given),
});
const annotated = ucd.definePipelineTransform({ id: "a", fn: (_: ucd.TransformContext, given: typeof rows) => given });
const resolver: ucd.ResolverFn = async (ctx) => (ctx.logger.warn(ctx.file.source.id), []);
const counter: ucd.ResolverFn<{ count: number }, number> = async (ctx) => ctx.getArtifact("count");
const out: ucd.RouteOutput = { dir: "tables", fileName: (json: ucd.PropertyJson) => json.property };

// A context that is made by hand needs neither.
ucd.standardParser({ file, readContent: async () => "", async *readLines() {}, isComment: () => false });
ucd.applyTransforms({ version: "16.0.0", file }, rows, [logged]);
void ucd.propertyJsonResolver({ version: "16.0.0", file }, rows);

const filter = ucd.always();
const emits = { size: ucd.artifact(z.number()) };
const first = ucd.definePipelineRoute({
  id: "first",
  filter,
  emits,
  parser,
  transforms: [logged, annotated],
  resolver,
  out,
});
const second = ucd.definePipelineRoute({
  id: "second",
  filter,
  depends: [ucd.createRouteDependency("first"), ucd.createArtifactDependency("first", "size")],
  emits,
  parser: (ctx) => (ctx.logger.error(ctx.file.source.id), rows),
  resolver(ctx: ucd.RouteResolveContext<"first:size", typeof emits>) {
    ctx.logger.info(ctx.file.source.id);
    // @ts-expect-error It is no dependency.
    ctx.getArtifact("other:size");
    // @ts-expect-error The size is a number.
    ctx.emitArtifact("size", "1");
    return { size: ctx.getArtifact("first:size") };
  },
});
expectTypeOf<ucd.InferRouteDepends<typeof second>>().toEqualTypeOf<readonly ["route:first", "artifact:first:size"]>();
ucd.definePipelineRoute({ id: "third", filter, parser, resolver: counter });

// Artifacts and pipelines

const count = ucd.definePipelineArtifact({
  id: "count",
  parser,
  build: (ctx: ucd.ArtifactBuildContext) => ctx.version.length,
});
const label = ucd.definePipelineArtifact({ id: "label", build: async () => "" });
expectTypeOf<ucd.InferArtifactId<typeof count>>().toEqualTypeOf<"count">();
expectTypeOf<ucd.InferArtifactsMap<[typeof count, typeof label]>>().toEqualTypeOf<{ count: number; label: string }>();
if (ucd.isGlobalArtifact(emits.size)) expectTypeOf(emits.size.scope).toEqualTypeOf<"global">();

type Output = ucd.InferRoutesOutput<[typeof first, typeof second]>;
expectTypeOf<Output>().toEqualTypeOf<ucd.PropertyJson | { size: unknown }>();
const pipeline = ucd.definePipeline({
  description: "",
  tags: ["test"],
  versions: ["1.0.0"],
  inputs: [memory, named],
  artifacts: [count, label],
  routes: [first, second],
  fallback: { parser, resolver },
});
expectTypeOf(pipeline).toExtend<ucd.Pipeline<Output>>();
expectTypeOf(pipeline).not.toExtend<ucd.Pipeline<string>>();

// Events

interface Events {
  "pipeline:start": ucd.PipelineStartEvent;
  "pipeline:end": ucd.PipelineEndEvent;
  "version:start": ucd.VersionStartEvent;
  "version:end": ucd.VersionEndEvent;
  "artifact:start": ucd.ArtifactStartEvent;
  "artifact:end": ucd.ArtifactEndEvent;
  "artifact:produced": ucd.ArtifactProducedEvent;
  "artifact:consumed": ucd.ArtifactConsumedEvent;
  "file:matched": ucd.FileMatchedEvent;
  "file:skipped": ucd.FileSkippedEvent;
  "file:fallback": ucd.FileFallbackEvent;
  "parse:start": ucd.ParseStartEvent;
  "parse:end": ucd.ParseEndEvent;
  "resolve:start": ucd.ResolveStartEvent;
  "resolve:end": ucd.ResolveEndEvent;
  "cache:hit": ucd.CacheHitEvent;
  "cache:miss": ucd.CacheMissEvent;
  "cache:store": ucd.CacheStoreEvent;
  error: ucd.PipelineErrorEvent;
}
expectTypeOf<{ [Type in keyof Events]: Events[Type]["type"] }>().toEqualTypeOf<{
  [Type in ucd.PipelineEventType]: Type;
}>();
expectTypeOf<Events[keyof Events]>().toExtend<ucd.PipelineEvent>();
expectTypeOf<ucd.CacheHitEvent["routeId"]>().toBeString();
expectTypeOf<ucd.ParseEndEvent["rowCount"]>().toBeNumber();
expectTypeOf<ucd.ParseStartEvent>().not.toHaveProperty("rowCount");
export const hit = (event: ucd.PipelineEvent): ucd.CacheHitEvent | undefined =>
  event.type === "cache:hit" ? event : undefined;

// Backends

declare const reads: fs.FileSystemBackendOperations;
const meta: fs.FileSystemBackendMeta = { name: "Rooted" };
const optionsSchema = z.object({ root: z.string().default("/"), state: z.boolean().optional() });
const Rooted = fs.defineBackend({
  meta,
  optionsSchema,
  state: { count: 0 },
  setup(given) {
    expectTypeOf([given.root, given.options.root]).toEqualTypeOf<string[]>();
    expectTypeOf(given.state).toEqualTypeOf<{ count: number }>();
    return reads;
  },
});
fs.defineBackend({ meta, optionsSchema: z.object({ root: z.string() }), setup: (_options: { root: string }) => reads })(
  {
    root: "",
  },
);
fs.defineBackend({ meta, setup: () => reads })();
const backend = Rooted();
expectTypeOf(backend.list).toEqualTypeOf<(path: string, options?: fs.ListOptions) => Promise<fs.FSEntry[]>>();
expectTypeOf(backend.remove).parameter(1).toEqualTypeOf<fs.RemoveOptions | undefined>();
expectTypeOf(backend.copy).parameter(2).toEqualTypeOf<fs.CopyOptions | undefined>();
expectTypeOf<fs.FileSystemBackendFeature>().toEqualTypeOf<"write" | "mkdir" | "remove" | "copy">();
backend.hook("error", ({ destinationPath }) => expectTypeOf(destinationPath).toEqualTypeOf<string | undefined>());
expectTypeOf<fs.FileSystemBridge["write"]>().toBeCallableWith("a", "6869", "hex");

// Stores

const store = await stores.createUCDStore({ fs: fs.NodeFileSystemBackend, fsOptions: { basePath: "ucd" } });
// @ts-expect-error The options are the factory's.
void stores.createUCDStore({ fs: fs.NodeFileSystemBackend, fsOptions: { baseUrl: "ucd" } });
void stores.createUCDStore({ fs: Rooted });
void stores.createUCDStore({ fs: backend });
void stores.createNodeUCDStore();
void stores.createHTTPUCDStore({ backendBaseUrl: "http://localhost" });

const [report, failure] = await store.mirror();
if (failure) expectTypeOf(report).toBeNull();
else expectTypeOf(report).toEqualTypeOf<stores.MirrorReport>();
const { data, error } = await store.files.get("16.0.0", "Blocks.txt");
if (!error) expectTypeOf(data).toBeString();
if (error instanceof stores.UCDStoreApiFallbackError) {
  expectTypeOf(error.reason).toEqualTypeOf<"fetch-failed" | "no-data">();
}
const checked = stores.validateLockfile({});
if (checked.valid) expectTypeOf(checked.data).toEqualTypeOf<stores.Lockfile>();
