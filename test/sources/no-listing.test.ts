import { expect, test } from "vitest";
import { embeddedSource, unicodeOrgSource } from "vite-plugin-ucd";
import { builtinRoute, byGlob, definePipeline, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
import { serveFiles } from "../helpers/server.ts";

const V = "16.0.0";
const ROUTES = ["Line_Break", "Script_Extensions", "Emoji", "Name"].map((name) => builtinRoute(name));
const run = (source, options) => definePipeline({ versions: [V], inputs: [source], routes: ROUTES, ...options }).run();

/** The embedded files, on a mirror that has no UCD.zip. */
async function mirror() {
  const { backend } = embeddedSource();
  const files = {};
  for (const file of await backend.listFiles(V)) files[`${V}/${file.path}`] = `${await backend.readFile(file)}# EOF\n`;
  return unicodeOrgSource({ baseUrl: (await serveFiles(files)).url });
}

test("built-in routes run on a mirror that has no listing", async () => {
  const { data, errors } = await run(await mirror());
  expect(errors).toEqual([]);
  expect(data).toHaveLength(ROUTES.length);
  expect(data).toEqual((await run(embeddedSource())).data);
});

test("what needs the listing fails, and is not given a part of the files", async () => {
  const every = definePipelineRoute({ id: "every", filter: byGlob("**"), parser: standardParser, resolver: () => [] });
  for (const options of [{ routes: [...ROUTES, every] }, { strict: true }, { versions: ["15.0.0"] }]) {
    const { data, errors } = await run(await mirror(), options);
    expect([data, errors]).toMatchObject([[], [{ message: expect.stringContaining("add UCD.zip to it") }]]);
  }
});
