// A cold build of each enumerated or binary property by itself.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "../candidates.mjs";
import { allProperties, VERSION } from "../data.mjs";
import { CHECKOUT, interleaveWith, slowdownOf } from "../machine.mjs";
import { against, onPage, ratio, table } from "../report.mjs";
import { timeBuild, writeApp } from "./build.mjs";

const [MUST, AIM] = [1.15, 1.08];
/** The slowest of many single runs are those that met a busy spell, so they are measured afresh. */
const SUSPECTS = 4;
const ROUNDS = 5;

async function propertiesToBuild() {
  const { file } = await bundle(`export { CATALOGUE } from ${JSON.stringify(join(CHECKOUT, "src/ucd/catalogue.ts"))};`);
  const { CATALOGUE } = await import(pathToFileURL(file));
  const embedded = allProperties();
  return CATALOGUE.filter(
    ({ name, kind, addOn }) => !addOn && embedded.includes(name) && ["enumerated", "integer", "binary"].includes(kind),
  );
}

export async function measure([node]) {
  const bare = { root: writeApp([]) };
  const builds = (await propertiesToBuild()).map(({ name, file }) => ({
    name,
    file,
    root: writeApp([`${VERSION}/${name}`]),
  }));
  const rank = (subjects, rounds) => {
    const samples = interleaveWith(bare, subjects, rounds, (build) => timeBuild(node, build));
    return subjects
      .map((build) => ({ ...build, slowdown: slowdownOf(samples.get(build)) }))
      .toSorted((a, b) => b.slowdown - a.slowdown);
  };
  const all = rank(builds, 1);
  const slowest = rank(all.slice(0, SUSPECTS), ROUNDS);

  const row = (label, slowdown) => [label, ratio(slowdown), against(slowdown, MUST), against(slowdown, AIM)];
  const byFile = [...new Set(all.map(({ file }) => file))].map((file) => {
    const group = all.filter((build) => build.file === file);
    return row(`${file} (${group.length})`, slowdownOf(group));
  });
  const typical = slowdownOf(all);
  return [
    onPage(
      `Built alone and cold on ${node.name}, the ${all.length} enumerated and binary properties have a median of ${ratio(typical)}. Of the ${SUSPECTS} slowest, built ${ROUNDS} times more, ${slowest[0].name} has the highest median, ${ratio(slowest[0].slowdown)}.`,
    ),
    table(["The median of a file's properties, each built once", "Ratio", "Must reach", "Aim"], byFile),
    table(
      [`The slowest, built ${ROUNDS} times more`, "Ratio", "Must reach", "Aim"],
      slowest.map(({ name, slowdown }) => row(name, slowdown)),
    ),
  ];
}
