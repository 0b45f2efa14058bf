import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "./build.ts";

export const pageText = (page) => readFileSync(join(CHECKOUT, page), "utf8");

/** The code blocks of a text. One that opens with a comment holding a file name is that file. */
export function blocksIn(text) {
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({
    language,
    code,
    name: /^(?:\/\/|#) ([\w./-]+\.\w+)\b/.exec(code)?.[1],
  }));
}

/** The scripts and data files of a page. A script without a name is app code. */
export function blocksOf(page) {
  return blocksIn(pageText(page)).filter(
    ({ language, name }) => /^[jt]s$/.test(language) || (name && language === "text"),
  );
}

/** The text of each block of a page in one language. */
export function codeOf(page, language) {
  return blocksIn(pageText(page)).flatMap((block) => (block.language === language ? block.code : []));
}

/** Turns each `expression; // result` into an assertion that prints a line when it holds. */
export function withChecks(code) {
  const checked = code.replace(/^(?!import|const|console)(\S.*); \/\/ (.+)$/gm, 'same($1, $2); console.log("holds");');
  return `import { deepStrictEqual as same } from "node:assert";\n${checked}`;
}
