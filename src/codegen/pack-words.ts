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
  RECENT_WORDS,
  SPELT,
  type Word,
} from "../runtime/words.ts";
import { packNumbers } from "./pack-numbers.ts";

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

/** The arguments of `wordReader`. */
export function packWords(names: readonly string[]): [steps: string, ranks: string, letters: string] {
  const wordOf = dictionary();
  const none = wordOf("");
  const recent: Word[] = [];
  const steps: number[] = [];
  const ranks: number[] = [];
  const letters: string[] = [];

  function addWord(word: Word, above: Word, left: Word): void {
    let step: number;
    let found: number;
    let rank = RECENT_WORDS;
    if (word === above) step = ABOVE;
    else if ((found = above.below.indexOf(word)) >= 0) step = BELOW + found;
    else if (/\d/.test(word.text) && word.text === countOn(above.text)) step = COUNT_ON;
    else if ((found = left.after.indexOf(word)) >= 0) step = AFTER + found;
    else if ((found = recent.indexOf(word)) >= 0) {
      step = RECENT;
      ranks.push((rank = found));
    } else {
      step = Math.min(SPELT + sharedStart(word.text, above.text), END - 1);
      letters.push(spell(word.text.slice(step - SPELT)));
    }
    steps.push(step);
    learn(word, step, rank, above, left, recent);
  }

  let previous: Word[] = [];
  for (const name of names) {
    const words = name.replaceAll("-", " -").split(" ").map(wordOf);
    const kept = sharedStart(words, previous);
    if (previous.length > 0) steps.push(END + previous.length - kept);
    for (let at = kept; at < words.length; at++) addWord(words[at]!, previous[at] ?? none, words[at - 1] ?? none);
    previous = words;
  }
  steps.push(END);
  return [packNumbers(steps), packNumbers(ranks), letters.join("")];
}
