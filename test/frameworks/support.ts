import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, dirname, join } from "node:path";
import { afterAll, beforeAll, expect, vi } from "vitest";
import { launchBrowser, openPage } from "../helpers/browser.ts";
import { CHECKOUT, start } from "../helpers/build.ts";
import { tempDir } from "../helpers/files.ts";
import { edit } from "../helpers/vite.ts";
import { ENV, install, NPM_INSTALL, sh, VERSIONS } from "../package/support.ts";

const NO_REPORTS = {
  DO_NOT_TRACK: "1",
  NO_UPDATE_NOTIFIER: "1",
  npm_config_update_notifier: "false",
  NUXT_TELEMETRY_DISABLED: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  ASTRO_DISABLE_UPDATE_CHECK: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  CLOUDFLARE_TELEMETRY_DISABLED: "1",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
};

let browser, PATH;
beforeAll(async () => {
  browser = await launchBrowser();
  const node = await sh(
    CHECKOUT,
    `npx --yes --loglevel error --package node@${VERSIONS.node} -- node -p process.execPath`,
  );
  PATH = dirname(node.trim().split("\n").at(-1)) + delimiter + ENV.PATH;
}, 600_000);
afterAll(() => browser.close());

/** A framework's first answer waits for it to compile the app. */
const eventually = (assertion) => vi.waitFor(assertion, { timeout: 180_000, interval: 250 });

function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** An app of fixtures/frameworks at its locked versions, with the packed plugin, on Node 24. */
export async function installApp(name) {
  const fixture = join("frameworks", name);
  const manifest = JSON.parse(readFileSync(join(CHECKOUT, "fixtures", fixture, "package.json"), "utf8"));
  // npm would quietly resolve afresh what the lock lacks.
  const lock = readFileSync(join(CHECKOUT, "fixtures", fixture, "package-lock.json"), "utf8");
  const dependenciesOf = ({ dependencies, devDependencies }) => ({ ...dependencies, ...devDependencies });
  expect(dependenciesOf(JSON.parse(lock).packages[""])).toEqual(dependenciesOf(manifest));
  expect(lock).not.toContain('"resolved"');
  const base = { ...ENV, ...NO_REPORTS, PATH };
  const root = await install(fixture, manifest, { command: `${NPM_INSTALL} --ignore-scripts`, env: base });
  const guard = join(import.meta.dirname, "loopback-only.cjs");
  const env = { ...base, XDG_CONFIG_HOME: tempDir(), NODE_OPTIONS: `--require ${JSON.stringify(guard)}` };
  const checked = (output) => (expect(output).not.toContain("left loopback"), output);

  /** Starts one of the app's scripts, and gives its address to `visit`. */
  async function serve(script, visit) {
    const port = await freePort();
    const flags = /\b(?:dev|preview)\b/.test(manifest.scripts[script]) ? `--host 127.0.0.1 --port ${port}` : "";
    const server = start(root, "sh", ["-c", `npm run ${script} -- ${flags}`], {
      ...env,
      HOST: "127.0.0.1",
      PORT: port,
    });
    const url = `http://127.0.0.1:${port}/`;
    try {
      await eventually(async () => expect(linkIn(await textAt(url))?.facts).toMatch(/true|false/));
      await visit(url);
    } catch (error) {
      console.error(server.output());
      throw error;
    }
    await server.stop();
    checked(server.output());
  }
  return { root, serve, run: async (command) => checked(await sh(root, command, env)) };
}

export const textAt = async (url) => (await fetch(url, { headers: { accept: "text/html, */*" } })).text();
const jsonAt = async (url) => JSON.parse(await textAt(url));
const linkIn = (html) => /<a [^>]*?href="(?<href>.*?)"[^>]*>(?<facts>.*?)<\/a>/.exec(html)?.groups;

/** Checks the server's HTML, its endpoint and the page in a browser. `more` is what else the endpoint must give. */
async function checkApp(url, more) {
  const { href, facts } = linkIn(await textAt(url));
  const answer = await jsonAt(`${url}api/facts`);
  expect([facts, answer]).toMatchObject(["AL true", { facts, href, ...more }]);
  for (const [path, property] of [
    [href, "Block"],
    [answer.serverOnly, "Bidi_Class"],
  ]) {
    expect(path).toMatch(/^\/[^/]/);
    expect((await jsonAt(new URL(path, url))).property).toBe(property);
  }

  const { page, problems } = await openPage(browser);
  await page.goto(url, { timeout: 180_000 });
  const shown = await page.locator("#browser", { hasText: /\w/ }).innerText({ timeout: 120_000 }).catch(String);
  expect({ shown, problems }).toEqual({ shown: "AL true Block", problems: [] });
  expect(new URL(await page.locator("a").first().getAttribute("href"), url).pathname).toBe(href);
  await page.close();
}

/** Runs an app in dev, where it must follow an edit of its data, and then as built for production. */
export async function checkDevAndBuild({ root, serve, run }, more, checkFurther = async () => {}) {
  const data = readFileSync(join(root, "ucd/LineBreak.txt"), "utf8");
  await serve("dev", async (url) => {
    await checkApp(url, more);
    await checkFurther(url);
    await edit(root, { "ucd/LineBreak.txt": data.replace("; AL", "; HL") });
    await eventually(async () => expect(linkIn(await textAt(url)).facts).toBe("HL false"));
    await eventually(async () => expect((await jsonAt(`${url}api/facts`)).facts).toBe("HL false"));
  });
  await edit(root, { "ucd/LineBreak.txt": data });

  const output = await run("npm run build");
  expect(output).not.toMatch(/replaces ucd|imports "virtual|overwrites/);
  await serve("start", async (url) => {
    await checkApp(url, more);
    await checkFurther(url);
  });
}
