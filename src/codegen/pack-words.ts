import {
  ABOVE,
  AFTER,
  BELOW,
  COUNT_ON,
  countOn,
  dictionary,
  END,
  learn,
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

function sharedStart<T>(a: ArrayLike<T>, b: ArrayLike<T>): number {
  let length = 0;
  while (length < a.length && length < b.length && a[length] === b[length]) length++;
  return length;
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
    const below = above.below.indexOf(word);
    if (below >= 0) return BELOW + below;
    if (/\d$/.test(word.text) && word.text === countOn(above.text)) return COUNT_ON;
    const after = left.after.indexOf(word);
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

  let previous: Word[] = [];
  for (const name of names) {
    const words = name.replaceAll("-", " -").split(" ").map(wordOf);
    const kept = sharedStart(words, previous);
    if (previous.length > 0) steps.push(END + previous.length - kept);
    for (let at = kept; at < words.length; at++) {
      const above = previous[Math.min(at, previous.length - 1)] ?? none;
      const left = words[at - 1] ?? none;
      const step = stepFor(words[at]!, above, left);
      steps.push(step);
      learn(words[at]!, step, above, left, history);
    }
    previous = words;
  }
  steps.push(END);
  return [packNumbers(distances), letters.join(""), packNumbers(steps)];
}
