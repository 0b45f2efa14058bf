import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** From the top down, as in docs/architecture.md. */
const LAYERS = [
  ["entries"],
  ["plugin", "cli"],
  ["modules"],
  ["project"],
  ["algorithms"],
  ["codegen", "sources"],
  ["ucd", "loader", "store"],
  ["pipeline", "fs", "runtime"],
  ["support"],
];

const sources = readdirSync("src", { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"));
const folderOf = (path) => (path.includes("/") ? path.split("/")[0] : undefined);
const depthOf = (path) => LAYERS.findIndex((layer) => layer.includes(folderOf(path)));

/** Imports of types and dynamic ones too. */
const imports = sources.flatMap((from) =>
  [...readFileSync(`src/${from}`, "utf8").matchAll(/(?:from |import\(|import )"(\.\.?\/[^"]+\.ts)"/g)].map(
    ([, path]) => ({
      from,
      to: posix.join(posix.dirname(from), path),
    }),
  ),
);

test("every file has a layer", () => {
  expect(sources.filter((path) => depthOf(path) < 0)).toEqual([]);
});

test("no import goes up", () => {
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(({ from, to }) => depthOf(to) < depthOf(from))).toEqual([]);
});

test("the runtime imports nothing from outside its folder", () => {
  expect(imports.filter(({ from, to }) => folderOf(from) === "runtime" && folderOf(to) !== "runtime")).toEqual([]);
});

test("no imports form a cycle, not even those of types", () => {
  const done = new Set();
  const cycles = [];
  const visit = (path, trail) => {
    if (trail.includes(path)) cycles.push([...trail.slice(trail.indexOf(path)), path].join(" -> "));
    if (trail.includes(path) || done.has(path)) return;
    for (const { from, to } of imports) if (from === path) visit(to, [...trail, path]);
    done.add(path);
  };
  for (const path of sources) visit(path, []);
  expect([...new Set(cycles)]).toEqual([]);
});
