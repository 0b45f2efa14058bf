import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = candidates.find((path) => existsSync(path));
  if (!found) throw new Error("The browser tests need `chromium` on PATH. On Debian: apt-get install chromium");
  return found;
}

/** Headless Chromium that reaches loopback only. The caller closes it. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
    ],
  });
}

/**
 * A blank page that closes when the test ends. `problems` collects its uncaught errors and its console's errors and
 * warnings, failed requests among them. `options` are those of `browser.newPage`, such as `viewport`.
 */
export async function openPage(browser, options = {}) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    const { url } = message.location();
    if (!["error", "warning"].includes(message.type()) || url.endsWith("/favicon.ico")) return;
    problems.push(`${message.text()} (${url})`);
  });
  return { page, problems };
}
