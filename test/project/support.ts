import { execFile } from "node:child_process";
import { promisify } from "node:util";

export const PIPELINE = "p.ucd-pipeline.ts";

/** A route that reads `<id>.txt`. `body` has its values as `values`, and its result is the `meta.said` of a property. */
export const route = (id, body, fields = `provides: ["P${id}"],`) => `const ${id} = definePipelineRoute({
  id: "${id}", filter: byName("${id}.txt"), parser: standardParser, ${fields}
  async resolver(ctx, rows) {
    const values = [];
    for await (const row of rows) values.push(row.value);
    const said = await (async () => { ${body} })();
    return { version: ctx.version, property: "P${id}", file: ctx.file.name, entries: [], meta: { said } };
  },
});\n`;

/** A pipeline file with every route that `parts` declare. */
export function pipelineOf(parts, fields = "") {
  const text = parts.join("\n");
  const ids = [...text.matchAll(/const (\w+) = definePipelineRoute/g)].map(([, id]) => id);
  return `import { artifact, byName, definePipeline, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
import { z } from "zod";
${text}
export const pipeline = definePipeline({ versions: ["16.0.0"], routes: [${ids}], ${fields} });\n`;
}

export const rowsOf = (...values) => values.map((value, index) => `004${index}; ${value}\n`).join("");

/** An entry that exports what each of these routes said. */
export const entryOf = (ids) =>
  ids.map((id) => `import P${id} from "virtual:ucd/16.0.0/P${id}"; export const ${id} = P${id}.meta.said;`).join("\n");

const BUILD = `import { build } from "rolldown";
import { ucdPlugin } from "vite-plugin-ucd";
const ran = [];
const onEvent = ({ type, routeId }) => type === "resolve:start" && ran.push(routeId);
const plugins = [ucdPlugin({ offline: true, sources: ["data"], onEvent, ...JSON.parse(process.argv[1]) })];
const { output } = await build({ input: "entry.js", plugins, write: false, logLevel: "silent" });
const said = { ...(await import("data:text/javascript," + encodeURIComponent(output[0].code))) };
console.log(JSON.stringify({ said, ran, files: output.map((file) => [file.fileName, file.code ?? file.source]) }));`;

/** Builds `entry.js` in a process of its own, with the folder `data` as the source. */
export async function buildApart(cwd, options = {}, env = {}) {
  const args = ["--input-type=module", "-e", BUILD, JSON.stringify(options)];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, env: { ...process.env, ...env } });
  return JSON.parse(stdout);
}
