import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { bundle, CHECKOUT } from "../helpers/build.ts";
import { blocksOf } from "../helpers/docs.ts";
import { tempDir, writeFiles } from "../helpers/files.ts";
import { sh } from "./support.ts";

test("an algorithm that is added as docs/architecture.md says compiles, ships, is typed and shares its tables", async () => {
  const root = tempDir();
  for (const path of ["src", "data", "package.json", "tsconfig.json", "tsdown.config.ts"])
    cpSync(join(CHECKOUT, path), join(root, path), { recursive: true });
  symlinkSync(join(CHECKOUT, "node_modules"), join(root, "node_modules"));
  const catalogue = readFileSync(join(root, "src/algorithms/catalogue.ts"), "utf8");
  writeFiles(root, {
    ...Object.fromEntries(blocksOf("docs/architecture.md").flatMap(({ name, code }) => (name ? [[name, code]] : []))),
    "src/algorithms/catalogue.ts": catalogue.replace("};", 'initials: () => import("./initials/tables.ts") };'),
  });
  await sh(root, "node_modules/.bin/tsdown && node_modules/.bin/tsc");
  expect(readFileSync(join(root, "client.d.ts"), "utf8")).toContain(`declare module "virtual:ucd/*/text/initials" {
  /** The first character of each word, in upper case. */
  export function initials(text: string): string;
}`);

  const { ucdPlugin } = await import(pathToFileURL(join(root, "dist/index.js")).href);
  const built = (code) => bundle(code, {}, { plugin: ucdPlugin({ offline: true }) });
  const entry = 'export { initials } from "virtual:ucd/16/text/initials";';
  const alone = await built(entry);
  expect(alone.exports.initials("e\u0301mile\u3000ζ  zola")).toBe("E\u0301ΖZ");
  expect(JSON.parse(alone.files["ucd/manifest.json"])).toEqual({});
  for (const file of ["PropList.txt", "UnicodeData.txt", "GraphemeBreakProperty.txt"])
    expect(alone.files["ucd/16.0.0/snapshot.json"]).toContain(file);

  const { files } = await built(`${entry} export { split } from "virtual:ucd/16/text/graphemes";
    export { get } from "virtual:ucd/16/suc";`);
  expect(files["entry.mjs"].length - alone.files["entry.mjs"].length).toBeLessThan(50);
  expect(Object.keys(JSON.parse(files["ucd/manifest.json"])["16.0.0"])).toEqual(["Simple_Uppercase_Mapping"]);
  await expect(built(entry.replace("16", "15"))).rejects.toThrow("The oldest version with rules is 15.1.0");
});
