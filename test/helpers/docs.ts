import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "./build.ts";

/** The code blocks of a page. One that opens with a comment holding a file name is that file; others are app code. */
export function blocksOf(page) {
  const text = readFileSync(join(CHECKOUT, page), "utf8");
  return [...text.matchAll(/^```(js|ts|text)\n(.*?)^```/gms)]
    .map(([, language, code]) => ({ language, code, name: /^(?:\/\/|#) ([\w./-]+\.\w+)\b/.exec(code)?.[1] }))
    .filter(({ language, name }) => name || language !== "text");
}
