import { embedded, VERSION, writeFiles } from "../data.mjs";
import { interleave, scratchDir } from "../machine.mjs";
import { figure, onPage, table } from "../report.mjs";
import { timeBuild, writeApp } from "./build.mjs";

const FACTORS = [1, 3, 10];
const PROPERTIES = ["General_Category", "Decomposition_Mapping", "Name"];

/** The rows of UnicodeData.txt that stand alone, repeated at rising code points and under new names. */
function enlarged(factor) {
  const rows = embedded("UnicodeData.txt").match(/(?<=^\w+;)[^<].*/gm);
  const copies = Array.from({ length: factor }, (_, copy) => rows.map((row) => row.replace(";", ` COPY${copy};`)));
  return copies
    .flat()
    .map((row, at) => `${at.toString(16).toUpperCase().padStart(4, "0")};${row}\n`)
    .join("");
}

export function measure([node]) {
  const builds = FACTORS.map((factor) => {
    const [source, text] = [scratchDir(), enlarged(factor)];
    writeFiles(source, { "UnicodeData.txt": text });
    const ids = PROPERTIES.map((name) => `${VERSION}/${name}`);
    return { name: `${factor}×, ${figure(text.length / 1e6, "MB", 1)}`, root: writeApp(ids, { sources: [source] }) };
  });
  const rows = [...interleave(builds, 3, (build) => timeBuild(node, build))].map(([{ name }, samples]) => [
    name,
    figure(Math.min(...samples.map(({ time }) => time)), "ms"),
    figure(Math.max(...samples.map(({ megabytes }) => megabytes)), "MB"),
  ]);
  const [[, time, memory], [, tenfoldTime, tenfoldMemory]] = [rows[0], rows.at(-1)];
  return [
    onPage(
      `A cold build of three properties of UnicodeData.txt, Name among them, takes ${time} and ${memory} on ${node.name}; with its rows repeated ${FACTORS.at(-1)} times, ${tenfoldTime} and ${tenfoldMemory}.`,
    ),
    table(["UnicodeData.txt", "Fastest of 3", "Peak memory"], rows),
    `A whole cold \`vite build\` of ${PROPERTIES.join(", ")}, from the file's rows repeated at further code points.`,
  ];
}
