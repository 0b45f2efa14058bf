import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";
import { ucdPlugin } from "../../dist/index.js";
import { VERSION, writeFiles } from "../data.mjs";
import { BENCH, CHECKOUT, scratchDir } from "../machine.mjs";
import { against, figure, gzipped, onPage, ratio, table } from "../report.mjs";
import { race } from "./lookup.mjs";

/** The export that is measured, by id. */
const SUBJECTS = {
  Line_Break: "get",
  General_Category: "get",
  "Script/Greek": "has",
  Case_Folding: "get",
  Name: "get",
  "text/lines": "count",
};

const root = scratchDir();
let builds = 0;

/** A minified Vite build of one file, which keeps its exports. */
async function viteBuild(input) {
  const outDir = join(root, `dist-${++builds}`);
  await build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [ucdPlugin({ offline: true, assets: false, lockfile: false })],
    build: {
      outDir,
      rolldownOptions: {
        input: join(root, input),
        preserveEntrySignatures: "strict",
        output: { entryFileNames: "out.mjs" },
      },
    },
  });
  return join(outDir, "out.mjs");
}

/** An app for the probe, which imports `use` from a file as it stands. */
function appOver(file, isText) {
  const app = `app-${++builds}.mjs`;
  const results = isText ? "[use(TEXT)]" : "codePoints.map((codePoint) => use(codePoint))";
  const scan = isText
    ? "return use(TEXT) === wanted;"
    : "let matches = 0; for (let at = 0; at < CODE_POINTS.length; at++) if (use(CODE_POINTS[at]) === wanted) matches++; return matches;";
  writeFiles(root, {
    [app]: `import { use } from ${JSON.stringify(pathToFileURL(file))};
      import { CODE_POINTS, TEXT } from ${JSON.stringify(pathToFileURL(join(BENCH, "text.mjs")))};
      export const resultsOf = (codePoints) => [${results}];
      export function scan(wanted) { ${scan} }`,
  });
  return { file: join(root, app) };
}

export async function measure(nodes) {
  const [rows, sizes, times] = [[], [], []];
  for (const [id, name] of Object.entries(SUBJECTS)) {
    writeFiles(root, { "entry.js": `export { ${name} as use } from "virtual:ucd/${VERSION}/${id}";` });
    const command = [join(CHECKOUT, "dist/cli.js"), "generate", "entry.js", "--out", "generated.mjs", "--offline"];
    execFileSync(process.execPath, command, { cwd: root });
    const [imported, minified] = [await viteBuild("entry.js"), await viteBuild("generated.mjs")];
    const [own, other] = [minified, imported].map((file) => gzipped(readFileSync(file)));

    const apps = [join(root, "generated.mjs"), imported].map((file) => appOver(file, name === "count"));
    const shares = [];
    for (const node of nodes) {
      const [generated, built] = (await race(node, apps)).values();
      if (generated.results !== built.results) throw new Error(`The generated ${id} gives other results`);
      shares.push(generated.time / built.time);
    }
    sizes.push(own / other);
    times.push(...shares);
    rows.push([id, figure(own), figure(other), ratio(own / other), against(own / other, 1.1), ...shares.map(ratio)]);
  }
  const span = (shares) => [...new Set([Math.min(...shares), Math.max(...shares)].map(ratio))].join(" to ");
  return [
    table(["Import", "Generated", "In Vite", "Size", "Must reach", ...nodes.map(({ name }) => `Time, ${name}`)], rows),
    onPage(
      `Over ${rows.length} imports, a [generated file](generate.md) has ${span(sizes)} the size of the same import in a ` +
        `Vite build, both minified and gzipped. Run as it is written, it takes ${span(times)} the time.`,
    ),
  ];
}
