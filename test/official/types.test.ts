import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/ucd/catalogue.ts";
import { bundle, tempProject } from "../helpers/build.ts";
import { officialFolder } from "../helpers/official.ts";
import { quietProject } from "../helpers/project.ts";
import { CLIENT, matching, namespaces, tsc } from "../helpers/types.ts";

const sources = [officialFolder()];

test.each(["8.0.0", "17.0.0"])("the option dts gives Unicode %s the types of its built modules", async (version) => {
  const project = quietProject({ sources });
  const ids = [];
  for (const name of await project.propertyNames(version)) {
    // The folder has no Unihan.
    if (!name.startsWith("k") && (await project.propertyIfPresent(version, name))) ids.push(`${version}/${name}`);
  }
  expect(ids.length).toBeGreaterThan(100);
  const options = { sources, versions: [version], dts: "ucd.d.ts", assets: false };
  const { root, exports } = await bundle(namespaces(ids), options, { root: tempProject() });
  expect(tsc(root, { types: [CLIENT] }, { "check.ts": matching(ids, exports) })).toBe("");
  if (version === "17.0.0") expect(statSync(join(root, "ucd.d.ts")).size).toBeLessThan(200_000);
});

test("the client types give the security, IDNA and emoji-test properties the types of their built modules", async () => {
  const names = CATALOGUE.filter(({ addOn }) => addOn).map(({ name }) => name);
  const ids = ["16.0.0", "17.0.0"].flatMap((version) => names.map((name) => `${version}/${name}`));
  expect(ids).toHaveLength(12);
  const { exports } = await bundle(namespaces(ids), { sources, assets: false });
  expect(tsc(tempProject(), { types: [CLIENT], skipLibCheck: true }, { "check.ts": matching(ids, exports) })).toBe("");
});
