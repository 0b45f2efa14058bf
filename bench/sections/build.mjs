import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { allProperties, VERSION, writeFiles, writeTenVersions } from "../data.mjs";
import { BENCH, CHECKOUT, interleaveWith, median, scratchDir, slowdownOf } from "../machine.mjs";
import { against, figure, gzipped, onPage, ratio, slashed, table } from "../report.mjs";

const ROUNDS = 3;
/** The short builds differ by a few percent, which takes more runs to see. */
const SHORT_RUNS_A_ROUND = 10;
const MEMORY_LIMIT = 600;

/** A page with one script, which calls one export of each id. With no ids, the config doesn't load the plugin. */
export function writeApp(ids, options = {}, name = "get") {
  const root = scratchDir();
  const imports = ids.map((id, at) => `import { ${name} as get${at} } from "virtual:ucd/${id}";\n`);
  const withPlugin = `import { ucdPlugin } from "vite-plugin-ucd";
    export default { plugins: [ucdPlugin(${JSON.stringify({ offline: true, ...options })})] };`;
  writeFiles(root, {
    "package.json": '{ "type": "module" }',
    "index.html": '<!doctype html><script type="module" src="/main.js"></script>',
    "main.js": `${imports.join("")}document.title = [${ids.map((_, at) => `get${at}(65)`)}].join();`,
    "vite.config.js": ids.length > 0 ? withPlugin : "export default {};",
  });
  mkdirSync(join(root, "node_modules"));
  symlinkSync(CHECKOUT, join(root, "node_modules/vite-plugin-ucd"), "junction");
  return root;
}

export function timeBuild(node, { root, cached }) {
  const stale = cached ? ["dist"] : ["dist", ".ucd", "node_modules/.cache"];
  for (const path of stale) rmSync(join(root, path), { recursive: true, force: true });
  const args = ["--require", join(BENCH, "probes/usage.cjs"), join(CHECKOUT, "node_modules/vite/bin/vite.js"), "build"];
  const start = performance.now();
  const { status, output } = spawnSync(node.path, args, { cwd: root, stdio: ["ignore", "pipe", "pipe", "pipe"] });
  const time = performance.now() - start;
  if (status !== 0) throw new Error(`vite build failed:\n${output[1]}${output[2]}`);
  return { time, ...JSON.parse(output[3]) };
}

function scriptBytes({ root }) {
  const folder = join(root, "dist/assets");
  const script = readdirSync(folder).find((name) => name.endsWith(".js"));
  return figure(gzipped(readFileSync(join(folder, script))), "bytes");
}

export function measure(nodes) {
  const source = scratchDir();
  const { versions, relabelled } = writeTenVersions(source);
  const properties = allProperties();
  const one = writeApp([`${VERSION}/Line_Break`]);
  const all = writeApp(properties.map((name) => `${VERSION}/${name}`));
  const category = writeApp([`${VERSION}/General_Category`]);
  const lines = writeApp([`${VERSION}/text/lines`], {}, "count");
  const unshipped = writeApp([`${versions.find((version) => version !== VERSION)}/Line_Break`], { sources: [source] });
  const ten = writeApp(
    versions.map((version) => `${version}/Line_Break`),
    { sources: [source] },
  );
  const bare = { name: "Without the plugin", root: writeApp([]) };
  // A cached build follows the cold one that fills its cache.
  const short = [
    { name: "Line_Break, cold", root: one, must: 1.15, aim: 1.08 },
    { name: "Line_Break, cached", root: one, cached: true, must: 1.12, aim: 1.03 },
    { name: "General_Category, cold", root: category, must: 1.15, aim: 1.08 },
    { name: "General_Category, cached", root: category, cached: true, must: 1.12, aim: 1.03 },
    { name: "text/lines, cold", root: lines, must: 1.2 },
    { name: "Line_Break, from a folder, cold", root: unshipped },
    { name: "Line_Break, from a folder, cached", root: unshipped, cached: true },
  ];
  const long = [
    { name: `All ${properties.length}, cold`, root: all, must: 2.2, aim: 1.7, memoryLimit: MEMORY_LIMIT },
    { name: `All ${properties.length}, cached`, root: all, cached: true },
    { name: "Ten Line_Breaks, cold", root: ten },
  ];
  const builds = [bare, ...short, ...long];
  const round = [...Array(SHORT_RUNS_A_ROUND).fill(short).flat(), ...long];

  const byNode = nodes.map((node) => {
    const samples = interleaveWith(bare, round, ROUNDS, (build) => timeBuild(node, build));
    const of = (build, key) => samples.get(build).map((sample) => sample[key]);
    const least = (build, key) => Math.min(...of(build, key));
    return builds.map((build) => {
      const slowdown = slowdownOf(samples.get(build));
      const memory = Math.max(...of(build, "megabytes"));
      const megabytes = (number) => figure(number, "MB");
      return [
        build.name,
        ...[least(build, "time"), median(of(build, "time")), least(build, "cpu")].map((time) => figure(time, "ms")),
        megabytes(memory),
        ratio(slowdown),
        [against(slowdown, build.must), against(memory, build.memoryLimit, megabytes)].filter(Boolean).join("; "),
        against(slowdown, build.aim),
      ];
    });
  });
  const head = ["Fastest", "Median", "CPU", "Peak memory", "Ratio", "Must reach", "Aim"];
  const tables = nodes.map((node, at) => table([node.name, ...head], byNode[at]));
  const brief = builds.map(({ name }, at) => [
    name,
    ...[2, 5, 4].map((column) => slashed(byNode.map((rows) => rows[at][column]))),
  ]);
  const copies = `Of the ten versions, ${relabelled.join(", ")} are the files of ${VERSION} with another number in their headers.`;
  const sizes = `The app's script gzips to ${scriptBytes(bare)} without the plugin, ${scriptBytes(short[0])} with Line_Break, ${scriptBytes(long[2])} with its ten versions and ${scriptBytes(long[0])} with all properties.`;
  return [
    onPage(table(["Build", "Median", "Ratio", "Peak memory"], brief.slice(0, -1))),
    ...tables,
    `Builds of one module ran ${ROUNDS * SHORT_RUNS_A_ROUND} times each, the others ${ROUNDS}. ${copies}`,
    sizes,
  ];
}
