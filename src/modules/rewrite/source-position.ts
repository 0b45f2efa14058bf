import { readFileSync } from "node:fs";

/** The fields of an error by which Vite, Rolldown and Rollup show where it is. */
interface Position {
  /** Lines count from 1 and columns from 0, as in the hosts' own errors. */
  loc: { file: string; line: number; column: number };
  frame: string;
  /** Tells Vite's dev server that the position is final, and needs no source map. */
  pluginCode: string;
}

/** How far the text on each side of a position is compared. */
const CONTEXT = 300;

/** The characters that a compiler leaves as they are, with their offsets. */
function skeletonOf(text: string): { text: string; offsets: number[] } {
  const kept = [...text.matchAll(/[^\s"';]/g)];
  return { text: kept.join(""), offsets: kept.map(({ index }) => index) };
}

/** The offset in `original` whose surroundings are most like those of `offset` in the compiled `code`. */
function likeliestOffset(original: string, code: string, offset: number): number | undefined {
  const [from, to] = [skeletonOf(code), skeletonOf(original)];
  const anchor = from.offsets.findIndex((each) => each >= offset);
  if (anchor < 0) return undefined;
  const sharedLength = (at: number, step: number): number => {
    let length = 0;
    while (length < CONTEXT && (from.text[anchor + step * length] ?? "") === to.text[at + step * length]) length++;
    return length;
  };
  // Less than this is chance: the code then came from elsewhere.
  let best = { at: -1, score: 5 };
  for (let at = 0; at < to.text.length; at++) {
    const score = sharedLength(at, 1) + sharedLength(at, -1);
    if (score > best.score) best = { at, score };
  }
  if (best.at < 0) return undefined;
  const skipped = from.offsets[anchor]! - offset;
  return Math.max(0, to.offsets[best.at]! - skipped);
}

function readOriginal(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

/**
 * Where an offset in a module's code is in the user's file. Earlier plugins may have compiled the code, and a source
 * map can't tell: builds seldom have one, and it has no positions inside a template.
 */
export function positionOf(id: string, code: string, offset: number): Position {
  const file = id.replace(/\?.*/s, "");
  const original = readOriginal(file) ?? code;
  const found = original === code ? offset : likeliestOffset(original, code, offset);
  const [text, at] = found === undefined ? [code, offset] : [original, found];
  const before = text.slice(0, at).split("\n");
  const [line, column] = [before.length, before.at(-1)!.length];
  // Minified code has very long lines.
  const start = Math.max(0, column - 80);
  const shown = text
    .split("\n", line)
    [line - 1]!.slice(start, column + 80)
    .replace(/\s/g, " ")
    .trimEnd();
  const frame = `${line} | ${shown}\n${" ".repeat(String(line).length)} | ${" ".repeat(column - start)}^`;
  return { loc: { file, line, column }, frame, pluginCode: code };
}
