import { join } from "node:path";
import { build as rolldown } from "rolldown";
import { build as vite } from "vite";
import { describe, expect, test } from "vitest";
import { ucdPlugin } from "vite-plugin-ucd";
import { byName, standardParser } from "vite-plugin-ucd/pipeline";
import { bundle, importing, tempProject } from "../helpers/build.ts";
import { collect } from "../helpers/samples.ts";
import { pipeline, recordingLogger, route } from "./support.ts";

test("every step of a run has the logger, and its file's source", async () => {
  const { logger, lines } = recordingLogger();
  const parser = (step) => (ctx) => (ctx.logger.debug(step, ctx.file.source), standardParser(ctx));
  const resolver = (step) => (ctx, rows) => (ctx.logger.error(step, ctx.file.source), collect(rows));
  const transforms = [{ id: "t", fn: (ctx, rows) => (ctx.logger.info("transform", ctx.file.source), rows) }];
  const build = (ctx, rows) => (ctx.logger.warn("build"), collect(rows));
  const { errors } = await pipeline([route("r", resolver("resolver"), { parser: parser("parser"), transforms })], {
    artifacts: [{ id: "a", filter: byName("A.txt"), parser: parser("artifact's parser"), build }],
    fallback: { filter: byName("B.txt"), parser: standardParser, resolver: resolver("fallback") },
  }).run({ logger });

  const source = { id: "memory" };
  expect(errors).toEqual([]);
  expect(lines).toEqual([
    ["warn", "build"],
    ["debug", "artifact's parser", source],
    ["info", "transform", source],
    ["error", "resolver", source],
    ["debug", "parser", source],
    ["error", "fallback", source],
  ]);
});

const COLOURS = `import * as ucd from "vite-plugin-ucd/pipeline";
const colours = ucd.definePipelineRoute({
  id: "colours",
  filter: ucd.byName("Colour.txt"),
  parser: ucd.standardParser,
  outputs: [{ path: "colours.json" }],
  resolver(ctx, rows) {
    ctx.logger.warn("Read from " + ctx.file.source.id);
    return ucd.propertyJsonResolver(ctx, rows);
  },
});
const files = { "1.0.0": [{ path: "data/Colour.txt", content: "0041; Red" }] };
export const pipeline = ucd.definePipeline({
  versions: ["1.0.0"],
  inputs: [ucd.createMemorySource({ id: "mine", files })],
  routes: [colours],
});`;

describe("under the plugin", () => {
  const project = (text = COLOURS) =>
    tempProject({ "colours.ucd-pipeline.ts": text, "entry.js": importing({ colour: "1.0.0/Colour" }) });

  test("a pipeline with inputs of its own may have a version that Unicode never had", async () => {
    const root = project();
    for (const options of [{}, { lockfile: "frozen", versions: ["16.0.0"] }]) {
      expect((await bundle(undefined, options, { root })).exports.colour.get(0x41)).toBe("Red");
    }
    await expect(bundle(importing({ a: "1.0.0/Script" }), {}, { root })).rejects.toThrow("no Unicode 1.0.0");
    await expect(bundle(importing({ a: "2.0.0/Colour" }), {}, { root })).rejects.toThrow("2.0.0 is not supported");
    const without = project(COLOURS.replace(/inputs: .*/, ""));
    await expect(bundle(undefined, {}, { root: without })).rejects.toThrow("1.0.0 is not supported");
  });

  const HOSTS = {
    rolldown: (root, plugins, warn) =>
      rolldown({
        cwd: root,
        input: "entry.js",
        plugins,
        write: false,
        onLog: (level, log) => level === "warn" && warn(log.message),
      }),
    vite: (root, plugins, warn) => {
      const customLogger = { info() {}, warn, warnOnce: warn, error: warn, hasErrorLogged: () => false };
      return vite({
        root,
        configFile: false,
        logLevel: "warn",
        plugins,
        customLogger,
        build: { ssr: join(root, "entry.js") },
      });
    },
  };

  test.each(Object.keys(HOSTS))("%s's logger hears of an unknown field, and what a route logs", async (host) => {
    const root = project();
    const build = async () => {
      const warnings = [];
      await HOSTS[host](root, [ucdPlugin({ offline: true })], (message) => warnings.push(message));
      return warnings;
    };
    const unknown = expect.stringMatching(/Route "colours" has the unknown field "outputs".*colours\.ucd-pipeline/s);
    expect(await build()).toEqual([unknown, expect.stringContaining("Read from mine")]);
    expect(await build()).toEqual([unknown]);
  });
});
