import { expect, test } from "vitest";
import { byName, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
import { tempProject } from "../helpers/build.ts";
import { viteBuild } from "../helpers/vite.ts";

async function throughVite(output) {
  const root = tempProject({ "main.js": 'export { default } from "virtual:ucd/16.0.0/routes/r";' });
  const routes = [
    definePipelineRoute({ id: "r", filter: byName("Jamo.txt"), parser: standardParser, resolver: () => [output] }),
  ];
  const { load, files } = await viteBuild(root, { routes }, { build: { ssr: "main.js", minify: true } });
  return { value: (await load("main.js")).default[0], code: files["main.js"] };
}

test("a route's strings and keys are kept, and hidden from HTML and from bundlers", async () => {
  const risky = "<!-- </script> import.meta.env.MODE process.env.NODE_ENV \0 \ud800";
  const output = { [risky]: [risky, new Map([[risky, new Set([risky])]]), /<!--/g], ["__proto__"]: { kept: true } };
  const { value, code } = await throughVite(output);
  expect(Object.entries(value)).toEqual(Object.entries(output));
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(code).not.toMatch(/<!--|<\/script/);
});

test("a route's output keeps its cycles, shared parts, holes and other values", async () => {
  const shared = { ["__proto__"]: 1 };
  const holey = Object.assign(Array.of(1), { 3: 2 });
  const rest = [undefined, NaN, -0, 1n, null, new Date(0), Uint16Array.of(1), holey, Object.create(null)];
  const output = { twice: [shared, shared, holey], rest, keyed: new Map([[shared, 1]]) };
  output.self = output;
  const { value } = await throughVite(output);
  expect([value.self === value, value.twice[0] === value.twice[1], value.keyed.has(value.twice[0])]).toEqual([
    true,
    true,
    true,
  ]);
  expect(Object.entries(value.twice[0])).toEqual([["__proto__", 1]]);
  expect(value.rest).toStrictEqual(rest);
});

test("what can't be written is an error with its place", async () => {
  await expect(throughVite({ list: [1, () => 1] })).rejects.toThrow(
    /route "r".*function \(at outputs\[0\]\.list\[1\]\)/,
  );
});
