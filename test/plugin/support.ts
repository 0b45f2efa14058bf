import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../helpers/files.ts";
import { CHECKOUT, copyFixture } from "../helpers/build.ts";
import { DEPENDENCY, inFolder, SITE } from "../helpers/site.ts";
import { LINE_BREAK } from "../helpers/samples.ts";

export const URL_OF_LINE_BREAK = 'export { default as url } from "virtual:ucd/16.0.0/Line_Break?url";';

/** LineBreak.txt, with `value` for the capital letters. */
export const lineBreakWith = (value, version = "16.0.0") =>
  LINE_BREAK.replace("; AL", `; ${value}`).replace("16.0.0", version);

/** A pipeline file whose property has the value of `expression` at U+0041. */
export const pipelineWith = (expression, { property = "Mine", imports = "" } = {}) => `${imports}
import { byName, definePipeline, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
const route = definePipelineRoute({
  id: "own-${property}",
  provides: ["${property}"],
  filter: byName("LineBreak.txt"),
  parser: standardParser,
  resolver: ({ version }) => ({
    version,
    property: "${property}",
    file: "LineBreak.txt",
    entries: [{ codePoint: "0041", value: ${expression} }],
  }),
});
export const pipeline = definePipeline({ versions: ["16.0.0"], routes: [route] });
`;

/** A pipeline whose route logs at every level. */
export const LOGGING_PIPELINE = pipelineWith(
  '(logger.debug("some debug"), logger.info("some info"), logger.warn("some warn", { line: 7 }), logger.error("some error"), "a")',
).replace("({ version })", "({ version, logger })");

/** A module that exports a property's value at U+0041. */
export const valueOf = (property) =>
  `import { get } from "virtual:ucd/16.0.0/${property}";\nexport const value = get(0x41);\n`;

export const page = (script = "main.js") => `<!doctype html><script type="module" src="/${script}"></script>`;

export const manifestIn = (files) => JSON.parse(files["ucd/manifest.json"]);

/** The app of `SITE` as a project, with its dependency in place. */
export function siteProject(files = {}) {
  const root = copyFixture("terminal-width");
  const manifest = JSON.stringify({ type: "module", dependencies: { breaks: "1.0.0" } });
  writeFiles(root, { ...SITE, ...inFolder("node_modules/breaks", DEPENDENCY), "package.json": manifest, ...files });
  return root;
}

export const VITEST = "node_modules/vitest/vitest.mjs";

export function withVitest(root) {
  symlinkSync(join(CHECKOUT, "node_modules/vitest"), join(root, "node_modules/vitest"));
  return root;
}
