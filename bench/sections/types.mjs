// What the client types add to `tsc`.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { VERSION, writeFiles } from "../data.mjs";
import { BENCH, CHECKOUT, interleaveWith, median, slowdownOf } from "../machine.mjs";
import { against, figure, onPage, ratio, table } from "../report.mjs";
import { writeApp } from "./build.mjs";

const ROUNDS = 13;
const COMPILERS = [
  { folder: join(CHECKOUT, "node_modules/typescript"), must: 1.25, aim: 1.1 },
  { folder: join(BENCH, "node_modules/typescript-5") },
];

/** One file, which gets its `get` from `head`. */
function writeProject(types, head) {
  const root = writeApp([]);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "preserve",
    target: "es2022",
    types,
  };
  writeFiles(root, {
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["check.ts"] }),
    "check.ts": `${head}\nexport const isLetter = get(0x41) === "AL";`,
  });
  return root;
}

function timeCheck(node, compiler, root) {
  const start = performance.now();
  const { status, stdout } = spawnSync(node.path, [join(compiler, "bin/tsc")], { cwd: root });
  if (status !== 0) throw new Error(`tsc failed:\n${stdout}`);
  return { time: performance.now() - start };
}

export function measure([node]) {
  const bare = writeProject([], "declare function get(codePoint: number): string;");
  const typed = writeProject(["vite-plugin-ucd/client"], `import { get } from "virtual:ucd/${VERSION}/Line_Break";`);
  const rows = COMPILERS.map(({ folder, must, aim }) => {
    const { version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const samples = interleaveWith(bare, [typed], ROUNDS, (root) => timeCheck(node, folder, root));
    const times = [bare, typed].map((root) => figure(median(samples.get(root).map(({ time }) => time)), "ms"));
    const slowdown = slowdownOf(samples.get(typed));
    return [`TypeScript ${version}`, ...times, ratio(slowdown), against(slowdown, must), against(slowdown, aim)];
  });
  return [
    onPage(`${rows.map(([name, without, , share]) => `${name}: ${share} of ${without}`).join("; ")}, on ${node.name}.`),
    table([node.name, "Without", "With the client types", "Ratio", "Must reach", "Aim"], rows),
  ];
}
