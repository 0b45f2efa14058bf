import { execFile } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { runInNewContext } from "node:vm";
import { expect, vi } from "vitest";
import lock from "../../package-lock.json" with { type: "json" };
import { CHECKOUT, start } from "../helpers/build.ts";
import { tempDir, writeFiles } from "../helpers/files.ts";
import { ANSWERS, checkSite, DEPENDENCY, SITE } from "../helpers/site.ts";
import { eventually } from "../helpers/vite.ts";

// Installs go at the registry's pace.
vi.setConfig({ testTimeout: 600_000 });

const locked = (name) => lock.packages[`node_modules/${name}`].version;

/** The hosts that the checkout has are tested at its versions. */
export const VERSIONS = {
  ...Object.fromEntries(
    ["vite", "rolldown", "vitest", "typescript", "@types/node"].map((name) => [name, locked(name)]),
  ),
  vite7: "7.3.8",
  rollup: "4.71.1",
  jsdom: "26.1.0",
  node: "24.21.0",
  "vite-plus": "1.10.0",
  "vite-plus-core": "8.4.2000",
  pnpm: "10.34.10",
  publint: "0.3.25",
  "@arethetypeswrong/cli": "0.18.5",
};

export const pinned = (...names) => Object.fromEntries(names.map((name) => [name, VERSIONS[name]]));

/** A user's shell has nothing of the test run's, nor the checkout's programs. */
export const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(?:VITEST|TEST$|NODE_ENV$|npm_(?!config_(?:registry|cache|nodedir)$))/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.startsWith(CHECKOUT))
    .join(":"),
  NO_COLOR: "1",
};

/** Runs a shell command, and gives all that it printed. */
export async function sh(cwd, command, env = ENV) {
  const { stdout, stderr } = await promisify(execFile)("sh", ["-c", command], { cwd, env }).catch((error) => {
    throw new Error(`${command} failed:\n${error.stdout}${error.stderr}`);
  });
  return stdout + stderr;
}

export const NPM_INSTALL = "npm install --no-audit --no-fund --prefer-offline";
export const PNPM_INSTALL = `npx --yes pnpm@${VERSIONS.pnpm} install --prefer-offline --config.hoist=false --config.update-notifier=false`;

/** Packs a folder as it is, and gives the tarball's path. */
export async function pack(folder) {
  const target = tempDir();
  const output = await sh(folder, `npm pack --ignore-scripts --silent --pack-destination ${target}`);
  return join(target, output.trim());
}

/** A copy of a fixture outside the checkout, with the packed plugin and `manifest`'s packages installed. */
export async function install(fixture, manifest, { files = {}, command = NPM_INSTALL, env } = {}) {
  const root = tempDir();
  cpSync(join(CHECKOUT, "fixtures", fixture), root, { recursive: true });
  const devDependencies = { ...manifest.devDependencies };
  devDependencies["vite-plugin-ucd"] ??= `file:${await pack(CHECKOUT)}`;
  writeFiles(root, { "package.json": JSON.stringify({ type: "module", ...manifest, devDependencies }), ...files });
  await sh(root, command, env);
  return root;
}

/** The app of `SITE`, with its dependency installed from a tarball. */
export async function installSite(manifest, { files, command } = {}) {
  const dependencies = { breaks: `file:${await pack(tempDir(DEPENDENCY))}` };
  const config =
    'import { ucdPlugin } from "vite-plugin-ucd";\nexport default { plugins: [ucdPlugin({ offline: true })] };';
  return install(
    "terminal-width",
    { dependencies, ...manifest },
    { files: { ...SITE, "vite.config.js": config, ...files }, command },
  );
}

async function serve(root, command) {
  const { output } = start(root, "sh", ["-c", `${command} --host 127.0.0.1 --port 0`], ENV);
  const address = /http:\/\/127\.0\.0\.1:\d+\//;
  await eventually(() => expect(output()).toMatch(address));
  return address.exec(output())[0];
}

export async function checkServerBuild(root, path) {
  const script = `import("./${path}").then(async ({ result }) => console.log(JSON.stringify(await result)))`;
  expect(JSON.parse(await sh(root, `node -e '${script}'`))).toEqual(ANSWERS);
}

/** Runs the app in a cold dev server, built and previewed, and built for SSR. `vite` is the command. */
export async function checkVite(browser, root, vite) {
  await checkSite(browser, await serve(root, `${vite} dev`));
  const outputs = [
    await sh(root, `${vite} build`),
    await sh(root, `${vite} build --ssr server.js --outDir dist/server`),
  ];
  for (const output of outputs) {
    expect(output).toMatch(/\[vite-plugin-ucd\] \d+ modules/);
    expect(output).not.toMatch(/warn|overwrites/i);
  }
  await checkSite(browser, await serve(root, `${vite} preview`));
  await checkServerBuild(root, "dist/server/server.js");
}

export const FORMATS = ["es", "cjs", "umd", "iife"];

/** Checks that `url` leads to Line_Break's JSON, in the library that each format has in `lib/<format>`. */
export async function checkFormats(root) {
  const fileOf = (format) => join(root, `lib/${format}/lib.${format === "es" ? "mjs" : "cjs"}`);
  const script =
    "for (const path of process.argv.slice(1)) import(path).then((lib) => console.log((lib.default ?? lib).url))";
  const urls = (await sh(root, `node -e '${script}' ${["es", "cjs", "umd"].map(fileOf).join(" ")}`)).trim().split("\n");
  for (const format of ["umd", "iife"]) {
    const document = { currentScript: { src: `file://${fileOf(format)}` } };
    urls.push(runInNewContext(`${readFileSync(fileOf(format), "utf8")}\nlib.url`, { document, URL }));
  }
  expect(urls.map((url) => JSON.parse(readFileSync(new URL(url), "utf8")).property)).toEqual(
    Array(5).fill("Line_Break"),
  );
}
