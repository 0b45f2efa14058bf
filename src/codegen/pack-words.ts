import {
  ABOVE,
  AFTER,
  BELOW,
  COUNT_ON,
  countOn,
  dictionary,
  END,
  learn,
  PAGE,
  RECENT,
  SPELT,
  type Word,
} from "../runtime/words.ts";
import { packNumbers } from "./pack-numbers.ts";

/** The distances that take two digits. Further back, spelling a word again is smaller, since gzip knows it. */
const FURTHEST = 912;

/** Whether `packWords` can take this value: lower case marks the end of a word there. */
export function isUpperCaseText(value: unknown): value is string {
  return typeof value === "string" && /^[ -`]{0,1000}$/.test(value);
}

function sharedStart(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  while (length < most && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

/** A word ends before a space, before a hyphen, which starts the next word, or with its name. */
function endsWord(name: string, at: number): boolean {
  return at >= name.length || name[at] === " " || name[at] === "-";
}

function endsInDigit(text: string): boolean {
  const last = text.slice(-1);
  return last >= "0" && last <= "9";
}

/** A lower-case last letter, in place of a space after each word, saves 1.6 kB of Name. */
function spell(text: string): string {
  const last = text.slice(-1);
  return last >= "A" && last <= "Z" ? text.slice(0, -1) + last.toLowerCase() : `${text} `;
}

/** The arguments of `wordReader`. This order gzips 1 kB smaller than the worst, by where gzip starts new blocks. */
export function packWords(names: readonly string[]): [distances: string, letters: string, steps: string] {
  const wordOf = dictionary();
  const none = wordOf("");
  const history: Word[] = [];
  const steps: number[] = [];
  const distances: number[] = [];
  const letters: string[] = [];

  function stepFor(word: Word, above: Word, left: Word): number {
    if (word === above) return ABOVE;
    const below = above.below?.indexOf(word) ?? -1;
    if (below >= 0) return BELOW + below;
    if (endsInDigit(word.text) && word.text === countOn(above.text)) return COUNT_ON;
    const after = left.after?.indexOf(word) ?? -1;
    if (after >= 0) return AFTER + after;
    const distance = history.length - 1 - word.seen;
    if (word.seen >= 0 && distance < FURTHEST) {
      distances.push(distance);
      return RECENT;
    }
    const shared = Math.min(sharedStart(word.text, above.text), END - SPELT - 1);
    letters.push(spell(word.text.slice(shared)));
    return SPELT + shared;
  }

  // A name overwrites the one before it, from the first word that differs, so that kept words are never split out.
  const words: Word[] = [];
  const ends: number[] = [];
  let count = 0;
  let previous = "";
  for (const name of names) {
    const shared = sharedStart(name, previous);
    const previousCount = count;
    const lastAbove = count > 0 ? words[count - 1]! : none;
    while (count > 0 && (ends[count - 1]! > shared || !endsWord(name, ends[count - 1]!))) count--;
    if (previousCount > 0) steps.push(END + previousCount - count);

    for (let end = count > 0 ? ends[count - 1]! : -1; end < name.length; count++) {
      const start = end >= 0 && name[end] === "-" ? end : end + 1;
      do end++;
      while (!endsWord(name, end));
      const word = wordOf(name.slice(start, end));
      const above = count < previousCount ? words[count]! : lastAbove;
      const left = count > 0 ? words[count - 1]! : none;
      const step = stepFor(word, above, left);
      steps.push(step);
      learn(word, step, above, left, history);
      words[count] = word;
      ends[count] = end;
    }
    previous = name;
  }
  steps.push(END);
  return [packNumbers(distances), letters.join(""), packNumbers(steps)];
}

/** The arguments of `pagedWordReader`. Like texts stand together, where gzip finds one page's words in the next. */
export function packPagedWords(names: readonly string[]): [distances: string[], letters: string[], steps: string[]] {
  const pages = Array.from({ length: Math.ceil(names.length / PAGE) }, (_, page) =>
    packWords(names.slice(page * PAGE, (page + 1) * PAGE)),
  );
  return [pages.map((page) => page[0]), pages.map((page) => page[1]), pages.map((page) => page[2])];
}
