import { join, resolve } from "node:path";
import { build } from "rolldown";
import { ucdPlugin } from "../../dist/index.js";
import { writeFiles } from "../data.mjs";
import { BENCH, scratchDir } from "../machine.mjs";
import { against, figure, gzipped, onPage, ratio, table } from "../report.mjs";

async function sizeOf(entry, plugins = []) {
  const root = scratchDir();
  writeFiles(root, { "entry.js": entry });
  const { output } = await build({
    cwd: root,
    input: "entry.js",
    resolve: { modules: [join(BENCH, "node_modules")] },
    plugins,
    logLevel: "silent",
    write: false,
    output: { minify: true, comments: false },
  });
  return gzipped(output[0].code);
}

/** confusables.txt is not embedded, and the benchmark makes no request. */
export async function measure() {
  const official = process.env.UCD_OFFICIAL_DIR;
  if (!official) throw new Error("Set UCD_OFFICIAL_DIR to a folder of the official files; see docs/architecture.md");
  const peer = await sizeOf('export { default } from "unhomoglyph";');
  const sizes = [];
  for (const version of ["16.0.0", "17.0.0"]) {
    const entry = `export { get } from "virtual:ucd/${version}/Confusable_MA";`;
    sizes.push([
      version,
      await sizeOf(entry, [ucdPlugin({ sources: [resolve(official)], assets: false, lockfile: false })]),
    ]);
  }
  const [version, size] = sizes.at(-1);
  return [
    onPage(
      `\`get\` of Confusable_MA ${version} is ${figure(size)} bytes, minified and gzipped: ` +
        `${ratio(size / peer)} the ${figure(peer)} of \`unhomoglyph\`, which has the smaller table of 13.0.0.`,
    ),
    table(
      ["Confusable_MA", "Bytes", "unhomoglyph", "Ratio", "Must reach"],
      sizes.map(([each, own]) => [each, figure(own), figure(peer), ratio(own / peer), against(own / peer, 0.5)]),
    ),
  ];
}
