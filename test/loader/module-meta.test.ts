import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { rolldown } from "rolldown";
import { expect, test } from "vitest";
import { installHost } from "../../src/loader/evaluate.ts";
import { moduleMetaPlugin } from "../../src/loader/module-meta.ts";
import { tempDir } from "../helpers/files.ts";

test("in a module that Node runs from another folder, each file keeps its own place", async () => {
  const root = tempDir({
    "entry.ts": `import helper from "./lib/helper.cjs";
      const name = "late";
      export const found = [import.meta.dirname, ...helper, (await import(\`./lib/\${name}.ts\`)).default];`,
    "lib/helper.cjs": `module.exports = [__filename, require("node:fs").readFileSync(__dirname + "/a.txt", "utf8")];`,
    "lib/a.txt": "beside",
    "lib/late.ts": "export default 1 as number;",
  });
  const [entry, file] = [join(root, "entry.ts"), join(tempDir(), "out.mjs")];
  const build = await rolldown({ input: entry, platform: "node", plugins: [moduleMetaPlugin()] });
  await build.write({ file });
  await build.close();
  installHost(entry, root);
  expect((await import(pathToFileURL(file).href)).found).toEqual([root, join(root, "lib/helper.cjs"), "beside", 1]);
});
