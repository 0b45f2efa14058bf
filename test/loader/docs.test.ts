import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { tempDir } from "../helpers/files.ts";
import { MAIN, pipelineFile, startHost, tarball } from "./support.ts";

const [local, remote] = [...readFileSync("docs/loader.md", "utf8").matchAll(/^```js\n(.*?)^```/gms)].map(
  ([, code]) => code,
);

function run(code, files) {
  const cwd = tempDir({ ...files, "example.mjs": code });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(process.cwd(), join(cwd, "node_modules/vite-plugin-ucd"));
  return promisify(execFile)(process.execPath, ["example.mjs"], { cwd, env: { ...process.env, FORCE_COLOR: "0" } });
}

test("the local example runs what loads, and reports what doesn't", async () => {
  const { stdout, stderr } = await run(local, { [MAIN]: pipelineFile(), "bad.ucd-pipeline.ts": "const = ;" });
  expect(stdout).toBe("plain [ '16.0.0' ]\n");
  expect(stderr).toMatch(/^BUNDLE_TRANSFORM_FAILED .*bad\.ucd-pipeline\.ts:1:7/);
});

test("the remote example loads a pipeline from the cache", async () => {
  const sha = "a".repeat(40);
  const archive = tarball({
    "top/width.ucd-pipeline.ts": pipelineFile(
      "z.string().parse(id)",
      'import { z } from "zod"; import id from "./id";',
    ),
    "top/id.ts": 'export default "width"',
  });
  await startHost({ v2: sha }, { [sha]: archive });
  expect(await run(remote)).toEqual({ stdout: `${sha} width\n`, stderr: "" });
});
