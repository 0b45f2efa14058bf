import { expect } from "vitest";
import { openPage } from "./browser.ts";

/** The files of a package that imports the plugin's ids, and doesn't say so in its manifest. */
export const DEPENDENCY = {
  "package.json": JSON.stringify({ name: "breaks", version: "1.0.0", type: "module", exports: "./index.js" }),
  "index.js": 'export * from "./lib/classes.js";',
  "lib/classes.js": `import { get } from "virtual:ucd/16.0.0/Line_Break";
    import { regex } from "virtual:ucd/16.0.0";
    export const classOf = (text) => get(text.codePointAt(0));
    export const isWide = (text) => regex\`\\p{ea=W}\`.test(text);
    export const script = (name) => import(\`virtual:ucd/16.0.0/Script/Gr\${name}\`);`,
};

export const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

/** An app that uses every kind of import. It needs the package `breaks`, and the pipeline of fixtures/terminal-width. */
export const SITE = {
  "index.html": '<!doctype html><link rel="icon" href="data:," /><script type="module" src="/main.js"></script>',
  "shared.js": `import { classOf, isWide, script } from "breaks";
    import { get as widthOf } from "virtual:ucd/16.0.0/Columns";
    import url from "virtual:ucd/16.0.0/Block?url";
    const category = (name) => import(\`virtual:ucd/16.0.0/gc/\${name}_Letter\`);
    export const answers = async (read) => ({
      dependency: [classOf("A"), isWide("漢"), (await script("eek")).has(0x3b1)],
      pipeline: widthOf(0x6f22),
      variable: (await category("Uppercase")).has(0x41),
      url: JSON.parse(await read(url)).property,
    });`,
  "main.js": `import { answers } from "./shared.js";
    import href from "virtual:ucd/16.0.0/Script?href";
    const read = async (url) => (await fetch(url)).text();
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    const message = new Promise((resolve) => (worker.onmessage = worker.onerror = ({ data }) => resolve(data)));
    Promise.all([answers(read), message, read(href)]).then(([main, worker, json]) => {
      window.result = { ...main, worker, href: JSON.parse(json).property };
    });`,
  "worker.js": `import { get } from "virtual:ucd/16.0.0/Age";
    import url from "virtual:ucd/16.0.0/Bidi_Class?url";
    fetch(url).then(async (response) => postMessage([get(0x20ac), (await response.json()).property]));`,
  "server.js": `import { readFile } from "node:fs/promises";
    import { answers } from "./shared.js";
    export const result = answers((url) => readFile(new URL(url), "utf8"));`,
};

export const ANSWERS = { dependency: ["AL", true, true], pipeline: 2, variable: true, url: "Block" };

/** Opens the app, and checks its answers and its console. */
export async function checkSite(browser, url) {
  const { page, problems } = await openPage(browser);
  await page.goto(url);
  const result = await page.waitForFunction(() => window.result).then((handle) => handle.jsonValue(), String);
  expect({ result, problems }).toEqual({
    result: { ...ANSWERS, worker: ["2.1", "Bidi_Class"], href: "Script" },
    problems: [],
  });
  return page;
}

/** A Vitest file for the app's server code. */
export const SITE_TEST = (vitest = "vitest") => `import { expect, test } from "${vitest}";
  import { result } from "./server.js";
  test("the app", async () => expect(await result).toEqual(${JSON.stringify(ANSWERS)}));`;
