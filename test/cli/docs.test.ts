import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { COMMANDS, GLOBAL_OPTIONS } from "../../src/cli/commands.ts";
import { CHECKOUT, tempProject } from "../helpers/build.ts";
import { codeOf, pageText } from "../helpers/docs.ts";
import { readFiles } from "../helpers/files.ts";
import { serveFiles } from "../helpers/server.ts";
import { apiFiles, dataFile, publicFiles } from "../helpers/upstream.ts";
import { BIN, configWith } from "./support.ts";

const VITE = join(CHECKOUT, "node_modules/vite/bin/vite.js");

const filesOf = (version, rows) => ({
  "Scripts.txt": dataFile(version, "Scripts.txt", rows),
  "LineBreak.txt": "0041;AL\n",
  "PropertyAliases.txt": "sc; Script\nlb; Line_Break\n",
  "PropertyValueAliases.txt": "sc; Latn; Latin\nsc; Zzzz; Unknown\n",
});
const [OLD, NEW] = [filesOf("16.0.0", "0041;Latin\n"), filesOf("17.0.0", "0041..0042;Latin\n")];

/** Loads each module with the addresses of the outside world replaced by a server on loopback. */
const REDIRECT = `export async function load(url, context, next) {
  const loaded = await next(url, context);
  if (loaded.format !== "module" || /node_modules\\/(?!\\.vite-temp)/.test(url)) return loaded;
  const hosts = /https:\\/\\/(?:www\\.unicode\\.org\\/Public|mirror\\.example\\.com\\/Public|api\\.ucdjs\\.dev)/g;
  return { ...loaded, source: String(loaded.source).replace(hosts, process.env.UPSTREAM) };
}`;

async function setUp(files) {
  const server = await serveFiles({ ...publicFiles("16.0.0", OLD), ...publicFiles("17.0.0", NEW), ...apiFiles({}) });
  const root = tempProject({
    "redirect.js": REDIRECT,
    "register.js": 'import { register } from "node:module"; register("./redirect.js", import.meta.url);',
    "main.js": 'import { get } from "virtual:ucd/17/Script"; console.log(get(0x42));',
    ...files,
  });
  // Should an address be missed, the proxy setting still keeps its request on loopback.
  const proxy = { https_proxy: server.url, no_proxy: "127.0.0.1" };
  const node = async (args, more) => {
    const env = { ...process.env, ...proxy, UPSTREAM: server.url, NO_COLOR: "1", CI: "", ...more };
    return (await promisify(execFile)(process.execPath, ["--import", "./register.js", ...args], { cwd: root, env }))
      .stdout;
  };
  const shell = async (block) => {
    const printed = [];
    for (const line of block.trim().split("\n")) printed.push(await node([BIN, ...line.split(" ").slice(2)]));
    return printed.join("");
  };
  const build = (env) => node([VITE, "build", "--ssr", "main.js"], env).then(() => node(["dist/main.js"]));
  return { root, server, node, shell, build };
}

test.each(codeOf("docs/store.md", "js").map((code, index) => [index + 1, code]))(
  "example %i of store.md prints what it says",
  async (_, code) => {
    const { node } = await setUp({ "example.js": code });
    const stated = [...code.matchAll(/; \/\/ (.+\n)/g)].map(([, line]) => line);
    expect(stated).not.toEqual([]);
    expect(await node(["example.js"])).toBe(stated.join(""));
  },
);

const [MIRROR, FROZEN, FIREWALL] = codeOf("docs/sources.md", "js");
const [OFFICIAL, VENDOR] = codeOf("docs/sources.md", "sh");

test("the config with a mirror builds", async () => {
  const { build } = await setUp({ "vite.config.js": MIRROR, "ucd-overrides/17.0.0/Scripts.txt": "0042;Unknown\n" });
  expect(await build()).toBe("Unknown\n");
});

test("the CI recipe fails without a lock, and with its cache needs no download", async () => {
  const { root, server, build } = await setUp({ "vite.config.js": FROZEN });
  await expect(build({ CI: "true" })).rejects.toThrow("the lockfile is frozen");
  expect(await build()).toBe("Latin\n");
  expect(new Set(server.paths()).size).toBe(3);
  await server.close();
  expect(await build({ CI: "true" })).toBe("Latin\n");
  expect(readFiles(join(root, /path: (.+)/.exec(codeOf("docs/sources.md", "yaml")[0])[1]))).not.toEqual({});
});

test("the firewall recipe leaves a project that builds without a network or a cache", async () => {
  const { root, server, shell, build } = await setUp({ "vite.config.js": FIREWALL });
  expect(await shell(VENDOR)).toContain("3 verified, 0 changed, 0 not vendored");
  await server.close();
  rmSync(join(root, "node_modules/.cache"), { recursive: true });
  expect(await build()).toBe("Latin\n");
});

test("offline in a new project, the command in the error vendors what the import needs, and no more", async () => {
  const { root, server, shell, build } = await setUp({ "vite.config.js": configWith({ offline: true }) });
  const { stderr } = await build().catch((error) => error);
  expect(stderr).toContain('the option "sources"');
  expect(server.paths()).toEqual([]);
  expect(await shell(/`(npx .+?)`/.exec(stderr)[1])).toBe("Unicode 17.0.0: 3 downloaded, 0 skipped, 0 failed\n");
  const needed = ["PropertyAliases.txt", "PropertyValueAliases.txt", "Scripts.txt"];
  expect([...new Set(server.paths())].toSorted()).toEqual(needed.map((name) => `/17.0.0/ucd/${name}`));
  expect(Object.keys(readFiles(join(root, ".ucd/17.0.0")))).toEqual([...needed, "snapshot.json"]);
  await server.close();
  rmSync(join(root, "node_modules/.cache"), { recursive: true });
  expect(await build()).toBe("Latin\n");
});

test("the examples of cli.md run in a project with no config", async () => {
  const { root, shell } = await setUp();
  const [first, lock] = codeOf("docs/cli.md", "sh");
  expect(await shell(first)).toMatch(/SHARP S.*Script +sc.*4 downloaded.*"valid": true/s);
  expect(lock).toContain(OFFICIAL);
  expect(await shell(lock)).toMatch(/Locked 16\.0\.0\/LineBreak\.txt.*Changed 16\.0\.0\/LineBreak\.txt/s);
  expect(readFiles(join(root, ".ucd"))["16.0.0/LineBreak.txt"]).toBe(OLD["LineBreak.txt"]);
});

test("cli.md has every command and flag", () => {
  const commands = COMMANDS.map(({ usage }) => `\`${usage.replace(/ [<[].*/, "")}`);
  const flags = [GLOBAL_OPTIONS, ...COMMANDS.map(({ options = {} }) => options)].flatMap(Object.keys);
  const names = [...commands, ...flags.map((flag) => /--[\w-]+/.exec(flag)[0])];
  expect(names.filter((name) => !pageText("docs/cli.md").includes(name))).toEqual([]);
});
