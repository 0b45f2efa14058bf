import { expect, test } from "vitest";
import { runNode, tempProject } from "../helpers/build.ts";
import { writeFiles } from "../helpers/files.ts";

/** Builds with real Rolldown, and prints the text of each file of this package that Node ran. */
const SCRIPT = `
import { readFileSync } from "node:fs";
import { Session } from "node:inspector";
const session = new Session();
const urls = [];
session.connect();
session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url));
session.post("Debugger.enable");
const { build } = await import("rolldown");
const before = urls.length;
const { ucdPlugin } = await import("vite-plugin-ucd");
await build({ input: "main.js", plugins: [ucdPlugin({ offline: true })], write: false, logLevel: "silent" });
const loaded = urls.slice(before).filter((url) => url.startsWith("file:") && !url.includes("/node_modules/rolldown/"));
console.log(JSON.stringify(loaded.map((url) => [url, readFileSync(new URL(url), "utf8")])));
`;

test("a plain build loads no other package, and the bundling code only for a pipeline file", () => {
  const root = tempProject({ "build.js": SCRIPT, "main.js": 'export { get } from "virtual:ucd/16.0.0/Line_Break";' });
  const loadedBy = () => JSON.parse(runNode(root, "build.js"));
  const bundles = (loaded) => loaded.some(([, text]) => text.includes("function loadPipelineFile("));

  const plain = loadedBy();
  expect(plain.map(([url]) => url).filter((url) => url.includes("/node_modules/"))).toEqual([]);
  expect(bundles(plain)).toBe(false);

  writeFiles(root, {
    "a.ucd-pipeline.ts": `import { definePipeline } from "vite-plugin-ucd/pipeline";
      export const pipeline = definePipeline({ versions: ["16.0.0"], routes: [] });`,
  });
  expect(bundles(loadedBy())).toBe(true);
});

test("a shipped or cached module loads no parser, packer or scheduler", () => {
  const ids = ["16/General_Category", "16.0.0/sc/Grek", "16/text/lines", "16/Name?url", "16/aliases"];
  const root = tempProject({
    "build.js": SCRIPT,
    "main.js": ids.map((id, at) => `export * as _${at} from "virtual:ucd/${id}";`).join("\n"),
  });
  const ENGINE = ["function splitLine(", "function packNumbers(", "Scheduler = class"];
  const engineParts = () => {
    const loaded = JSON.parse(runNode(root, "build.js"));
    return ENGINE.filter((part) => loaded.some(([, text]) => text.includes(part)));
  };
  expect([engineParts(), engineParts()]).toEqual([[], []]);

  writeFiles(root, {
    "main.js": 'export { get } from "virtual:ucd/17/Line_Break";',
    ".ucd/17.0.0/LineBreak.txt": "0041; HH\n",
  });
  expect([engineParts(), engineParts()]).toEqual([ENGINE, []]);
});
