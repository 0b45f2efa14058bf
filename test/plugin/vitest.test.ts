import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runNode, tempProject } from "../helpers/build.ts";
import { writeFiles } from "../helpers/files.ts";
import { lineBreakWith, pipelineWith, valueOf, VITEST, withVitest } from "./support.ts";

const configWith = (options, test) => `import { ucdPlugin } from "vite-plugin-ucd";
  export default { plugins: [ucdPlugin(${JSON.stringify(options)})], test: ${JSON.stringify(test)} };`;

test("with fsModuleCache, a tag, a table and a variable import() follow an edit of the data", () => {
  const root = withVitest(
    tempProject({
      "vitest.config.js": configWith({ sources: ["ucd"] }, { experimental: { fsModuleCache: true } }),
      "ucd/LineBreak.txt": lineBreakWith("AL"),
      "a.ucd-pipeline.ts": pipelineWith('"a"', { property: "MyA" }),
      "tag.js": 'import { regex } from "virtual:ucd/16.0.0"; export const isLetter = regex`\\p{lb=AL}`.test("A");',
      "table.js": valueOf("lb"),
      "lazy.js": "export const has = (name) => import(`virtual:ucd/16.0.0/My${name}`).then(() => true, () => false);",
      "app.test.js": `import { test } from "vitest";
        import { isLetter } from "./tag.js"; import { value } from "./table.js"; import { has } from "./lazy.js";
        test("it", async () => console.log(\`got: \${isLetter} \${value} \${await has("B")}\`));`,
    }),
  );
  expect(runNode(root, VITEST, "run")).toContain("got: true AL false");
  expect(existsSync(join(root, "node_modules/.experimental-vitest-cache"))).toBe(true);
  writeFiles(root, {
    "ucd/LineBreak.txt": lineBreakWith("HL"),
    "b.ucd-pipeline.ts": pipelineWith('"b"', { property: "MyB" }),
  });
  expect(runNode(root, VITEST, "run")).toContain("got: false HL true");
});
