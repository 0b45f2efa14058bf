import { test } from "vitest";
import { checkDevAndBuild, installApp } from "./support.ts";

test.each([
  ["sveltekit", { file: "Age" }],
  ["astro", { file: "Age" }],
  ["react-router", { file: "Age" }],
  ["cloudflare", { property: "Block" }],
])("%s: a table, the tag and ?href work in a page and on the server, in dev and built", async (name, more) => {
  await checkDevAndBuild(await installApp(name), more);
});
