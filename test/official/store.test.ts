import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { complaint, cli, output, projectWith, result } from "../cli/support.ts";
import { officialFolder } from "../helpers/official.ts";
import { reply, startServer } from "../helpers/server.ts";

function serveOfficial() {
  return startServer((request, response) => {
    const path = join(officialFolder(), request.url);
    (existsSync(path) ? reply(200, readFileSync(path)) : reply(404))(request, response);
  });
}

test("the official LineBreak.txt has the hashes that UCD.js gives it", async () => {
  const { root, build } = projectWith({ offline: true });
  const { entries } = await build("16/lb");
  const { changes } = await result(root, `lock update --official --online --from ${(await serveOfficial()).url}`);
  expect(changes.find(({ file }) => file === "16.0.0/LineBreak.txt").to).toEqual({
    hash: "sha256:3a133de99f866f4dadcdfa42f1a286cac5e88e84ffc3dc0563511a8a3840fc26",
    fileHash: "sha256:e97e4259d0d20fab150b9c7b4b28abfae5cd78ca97e7f4ac6ed20d685d5f4a7c",
    size: 260441,
  });
  expect((await build("16/lb", { lockfile: "frozen" })).entries).toEqual(entries);
});

test("mirrored versions serve a frozen build without a network, and can be compared", async () => {
  const { root, build } = projectWith({ offline: true, lockfile: "frozen" });
  const server = await serveOfficial();
  expect((await cli(root, `store mirror 16 17 --online --from ${server.url}`)).code).toBe(0);
  await server.close();
  await output(root, "store verify --require-vendored");
  expect((await build("17/sc")).get(0x10940)).toBe("Sidetic");
  for (const version of ["16", "17"])
    expect((await build(`${version}/RGI_Emoji`)).has("\u{1FAEA}")).toBe(version === "17");
  expect(await output(root, "inspect U+10940 -u 17")).toMatch(/Name +SIDETIC LETTER N01\n +Age +17\.0\n/);
  expect(await complaint(root, "inspect a -u 17 -p kMandarin")).toContain("Unihan.zip");

  const { modified, removed } = await result(root, "store compare 16 17");
  expect(removed).not.toContain("BidiBrackets.txt");
  expect(modified).toEqual(expect.arrayContaining(["Scripts.txt", "emoji/emoji-sequences.txt"]));
  expect(modified).not.toContain("BidiBrackets.txt");
});

test("properties and inspect follow an old version's own names", async () => {
  const { root } = projectWith({ sources: [officialFolder()], versions: ["8"] });
  const names = (await result(root, "properties")).properties.map(({ name }) => name);
  expect([names.includes("STerm"), names.includes("Vertical_Orientation")]).toEqual([true, false]);
  expect((await result(root, "inspect !")).characters[0].properties).toMatchObject({ STerm: true, Line_Break: "EX" });
});
