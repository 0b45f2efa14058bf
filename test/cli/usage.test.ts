import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tempProject } from "../helpers/build.ts";
import { tempDir } from "../helpers/files.ts";
import { BIN, cli, complaint, configWith, output, PACKAGE } from "./support.ts";

describe("the command line", () => {
  test("has a shebang, a version and help", async () => {
    const cwd = tempDir();
    expect(readFileSync(BIN, "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
    expect(await output(cwd, "--version")).toBe(`${PACKAGE.version}\n`);
    expect(await output(cwd, [])).toMatch(/store mirror.*lock update.*pipelines run.*cache clear.*inspect.*Exit code/s);
    expect(await output(cwd, "store sync -h")).toMatch(/\$ vite-plugin-ucd store sync.*--clean-orphaned.*--json/s);
  });

  test.each([
    ["store", "Name a command. Choose from store mirror, store sync"],
    ["store mirorr", 'There is no command "store mirorr". Did you mean "store mirror"?'],
    ["inspct a", 'Did you mean "inspect"?'],
    ["store verify --clean-orphaned", "Unknown option `--clean-orphaned`"],
    ["store compare 16", "Missing required args"],
    ["properties 16 17", "Unused args"],
    ["inspect a --unicode", "value is missing"],
    ["inspect a --version 17", "--version is that of vite-plugin-ucd"],
    ["store mirror ../17", '"../17" is not a Unicode version'],
    ["store mirror 17 --concurrency 0", "--concurrency takes a whole number"],
    ["store mirror", "Nothing is locked in .ucd yet"],
    ["lock update 17/../../x.txt", "is not the path of a data file"],
    ["properties --online", "not both"],
    ["properties --config none.js", "none.js, which doesn't exist"],
    ["properties --root none", "none, which is no folder"],
  ])("refuses %j with the code 2", async (line, message) => {
    expect(await complaint(tempDir(), `--offline ${line}`, 2)).toContain(message);
  });

  test("gives an error as JSON too", async () => {
    const { code, stdout } = await cli(tempDir(), "--json store verify --offline");
    expect([code, JSON.parse(stdout)]).toEqual([
      1,
      { error: { message: expect.stringContaining("Nothing is locked") } },
    ]);
  });
});

describe("the plugin's options", () => {
  const HEAD = 'import ucd from "vite-plugin-ucd";\nconst plugin = (storeDir) => ucd({ storeDir });\n';
  const LOCK = "lock update 16/Jamo.txt --offline";

  test.each([
    ["no config", {}, "", ".ucd"],
    [
      "a Vite config in TypeScript",
      { "vite.config.ts": 'const dir: string = "s"; export default { plugins: [plugin(dir)] };' },
      "",
      "s",
    ],
    ["Vite's root", { "vite.config.mjs": 'export default { root: "app", plugins: [plugin("s")] };' }, "", "app/s"],
    [
      "an async function, with nested and promised plugins",
      {
        "vite.config.js": `export default async ({ command, mode }) =>
          ({ plugins: [null, [false, Promise.resolve([{ name: "other", api: {} }, plugin([command, mode, process.env.NODE_ENV].join("-"))])]] });`,
      },
      " --mode staging",
      "build-staging-production",
    ],
    [
      "Vite's Rolldown options",
      { "vite.config.js": 'export default { build: { rolldownOptions: { plugins: plugin("s") } } };' },
      "",
      "s",
    ],
    [
      "a list of Rolldown configs, beside a Vite config without the plugin",
      {
        "vite.config.js": "export default {};",
        "rolldown.config.ts": 'export default async () => [{}, { cwd: "app", plugins: [plugin("s")] }];',
      },
      "",
      "app/s",
    ],
    [
      "--config",
      { "vite.config.js": "throw 1;", "app/other.js": 'export default { plugins: [plugin("s")] };' },
      " -c app/other.js",
      "s",
    ],
    ["--root", { "app/vite.config.js": 'export default { plugins: [plugin("s")] };' }, " --root app", "app/s"],
    [
      "a config that keeps the process alive",
      { "rolldown.config.js": 'setInterval(() => {}, 1000); export default { plugins: [plugin("s")] };' },
      "",
      "s",
    ],
  ])("come from %s", async (_, configs, flags, storeDir) => {
    const root = tempProject({
      "app/.keep": "",
      ...Object.fromEntries(Object.entries(configs).map(([name, code]) => [name, HEAD + code])),
    });
    await output(root, LOCK + flags);
    expect(readFileSync(join(root, storeDir, "16.0.0/snapshot.json"), "utf8")).toContain("Jamo.txt");
  });

  const CONFIG = `${HEAD}export default { plugins: [plugin(process.cwd() + "/s")] };`;
  const EMPTY_LOCK = JSON.stringify({
    lockfileVersion: 1,
    createdAt: new Date(0),
    updatedAt: new Date(0),
    versions: {},
  });
  test.each([
    [
      "the nearest config above, loaded in its folder",
      { "vite.config.js": "throw 1;", "a/rolldown.config.js": CONFIG },
      "a/s",
    ],
    ["a lock above", { ".ucd/.ucd-store.lock": EMPTY_LOCK }, ".ucd"],
    [
      "a lock that is nearer than a config",
      { "rolldown.config.js": CONFIG, "a/.ucd/.ucd-store.lock": EMPTY_LOCK },
      "a/.ucd",
    ],
    [
      "the config whose root has the lock",
      { "vite.config.js": CONFIG.replace("{ plugins", '{ root: "a", plugins'), "a/.ucd/.ucd-store.lock": EMPTY_LOCK },
      "s",
    ],
    ["nothing past a package.json", { "rolldown.config.js": CONFIG, "a/package.json": "{}" }, "a/b/.ucd"],
  ])("in a subfolder come from %s", async (_, files, storeDir) => {
    const root = tempProject({ "a/b/.keep": "", ...files });
    await output(join(root, "a/b"), LOCK);
    expect(readFileSync(join(root, storeDir, "16.0.0/snapshot.json"), "utf8")).toContain("Jamo.txt");
  });

  test("in a subfolder, paths on the command line count from there", async () => {
    const root = tempProject({
      "rolldown.config.js": configWith({ offline: true }),
      "a/up/17.0.0/Jamo.txt": "1100; G\n",
    });
    await output(join(root, "a"), "store mirror 17 --from up");
    expect(readFileSync(join(root, ".ucd/17.0.0/Jamo.txt"), "utf8")).toBe("1100; G\n");
  });

  test("default, with a warning, if the config has no plugin; but not if it was named", async () => {
    const root = tempProject({ "vite.config.js": "export default {};" });
    expect(await cli(root, LOCK)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("no ucdPlugin() in vite.config.js"),
    });
    expect(await complaint(root, `${LOCK} -c vite.config.js`, 2)).toContain("has no ucdPlugin()");
  });

  test.each(["vite.config.js", "rolldown.config.js"])("that are wrong in %s are named", async (name) => {
    expect(await complaint(tempProject({ [name]: configWith({ ofline: true }) }), LOCK, 2)).toContain(
      `Could not load ${name}: There is no option "ofline". Did you mean "offline"?`,
    );
  });

  test("what a config logs stays out of the result", async () => {
    const root = tempProject({ "rolldown.config.js": `console.log("hello");\n${configWith({})}` });
    const { stdout, stderr } = await cli(root, "cache clear --json");
    expect([JSON.parse(stdout), stderr]).toEqual([{ downloads: 0, results: 0, pipelines: [] }, "hello\n"]);
  });
});
