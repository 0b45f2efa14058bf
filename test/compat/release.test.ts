import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { surfaceOf } from "../../fixtures/release-record/surface.mjs";
import { readImport } from "../../src/cli/imports.ts";
import { output, result } from "../cli/support.ts";
import { CHECKOUT, copyFixture, runNode } from "../helpers/build.ts";
import { readFiles, writeFiles } from "../helpers/files.ts";
import { quietProject } from "../helpers/project.ts";
import { startHost, tarball } from "../loader/support.ts";

// What the first release wrote, printed and exported; see fixtures/release-record/record.mjs.
const RELEASE = JSON.parse(readFileSync(join(CHECKOUT, "fixtures/release-record/release.json"), "utf8"));
const VITE = join(CHECKOUT, "node_modules/vite/bin/vite.js");

const lacking = (wanted, present = []) => wanted.split(" ").filter((name) => !present.includes(name));

test("a project of the first release builds frozen, gives what it gave, and keeps its store byte for byte", async () => {
  const root = copyFixture("release");
  const stored = readFiles(join(root, ".ucd"));
  const [pinned] = Object.values(JSON.parse(stored["pipelines.json"]).commits);
  const archive = tarball({ "top/parts.ucd-pipeline.ts": readFiles(root)["remote/parts.ucd-pipeline.ts"] });
  const host = await startHost({ main: "2".repeat(40) }, { [pinned]: archive });
  await output(root, "pipelines list --online");
  expect(host.paths()).toEqual([expect.stringContaining(pinned)]);

  // A lock that may be updated has no reason to change either.
  for (const mode of ["frozen", "update"]) {
    vi.stubEnv("LOCKFILE", mode);
    runNode(root, VITE, "build");
    const { values, exported } = JSON.parse(runNode(root, "dist/main.js"));
    expect(values).toEqual(RELEASE.values);
    expect(lacking(RELEASE.exported, exported)).toEqual([]);
  }
  expect((await result(root, "store verify")).valid).toBe(true);
  expect((await result(root, "lock update")).changes).toEqual([]);
  expect(readFiles(join(root, ".ucd"))).toEqual(stored);
});

test("so does one of release d18030a, with text modules and a derived property, and without its pipeline", () => {
  const root = copyFixture("release-text");
  const [stored, printed] = [readFiles(join(root, ".ucd")), JSON.parse(readFiles(root)["printed.json"])];
  const results = () => (runNode(root, VITE, "build"), JSON.parse(runNode(root, "dist/main.js")));
  expect([results(), results()]).toEqual([printed, printed]);

  // Then the shipped cache serves it.
  rmSync(join(root, "columns.ucd-pipeline.ts"));
  const main = readFiles(root)["main.js"].replace(/import .*Columns";/, "const columns = (at) => (at > 255 ? 2 : 1);");
  writeFiles(root, { "main.js": main });
  expect(results()).toEqual(printed);
  expect(readFiles(join(root, ".ucd"))).toEqual(stored);
});

test("no property reads a file that its lock from the first release lacks", async () => {
  const project = quietProject();
  const further = [];
  for (const [name, locked] of Object.entries(RELEASE.reads)) {
    const paths = (await readImport(project, `16/${name}`)).files.map(({ path }) => path);
    further.push(...lacking(paths.join(" "), locked.split(" ")).map((path) => `${name} reads ${path}`));
  }
  expect(Object.keys(RELEASE.reads).length).toBeGreaterThan(100);
  expect(further).toEqual([]);
});

test("the embedded files have the hashes that locks hold", () => {
  const sums = readFileSync(join(CHECKOUT, "data/SHA256SUMS"), "utf8").split("\n");
  expect(sums).toEqual(expect.arrayContaining(RELEASE.embedded));
});

test("no export, type, member, option, command or flag of the first release is gone", async () => {
  const surface = await surfaceOf(CHECKOUT);
  const gone = Object.entries(RELEASE.surface).flatMap(([key, names]) =>
    lacking(names, surface[key]).map((name) => `${key}: ${name}`),
  );
  expect(gone).toEqual([]);
});
