import { join } from "node:path";
import { build } from "rolldown";
import { ucdPlugin } from "vite-plugin-ucd";
import { expect, test } from "vitest";
import { tempProject } from "../helpers/build.ts";
import { viteBuild, viteDev } from "../helpers/vite.ts";
import { LOGGING_PIPELINE, valueOf } from "./support.ts";

const project = () => tempProject({ "main.js": valueOf("Mine"), "a.ucd-pipeline.ts": LOGGING_PIPELINE });

test("a route's messages reach Vite's logger, in a build and in dev", async () => {
  const dev = await viteDev(project());
  await dev.run("/main.js");
  for (const { logs } of [await viteBuild(project(), {}, { build: { ssr: "main.js" } }), dev]) {
    expect(logs.info).toContain("[vite-plugin-ucd] some info");
    expect(logs.info.join()).not.toContain("some debug");
    expect(logs.warn).toEqual(["[vite-plugin-ucd] some warn { line: 7 }"]);
    expect(logs.error).toEqual(["[vite-plugin-ucd] some error"]);
  }
});

test("and Rolldown's, where an error doesn't end the build", async () => {
  const [root, logs] = [project(), []];
  await build({
    cwd: root,
    input: join(root, "main.js"),
    plugins: [ucdPlugin({ offline: true })],
    logLevel: "debug",
    onLog: (level, { message }) => logs.push([level, message]),
    write: false,
  });
  expect(logs.filter(([, message]) => message.startsWith("some"))).toEqual([
    ["debug", "some debug"],
    ["info", "some info"],
    ["warn", "some warn { line: 7 }"],
    ["warn", "some error"],
  ]);
});
