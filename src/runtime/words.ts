// Character names, coded word by word. A name keeps the first words of the name before it. Each further word is
// guessed from the word above it (at its place in the name before) or from the word to its left, and is spelt out only
// when all guesses fail. For Unicode 16 that gzips to 78 kB, where keeping the first words alone gave 104 kB.
import { LAST_DIGITS, LEADING_DIGITS } from "./numbers.ts";
import { padded } from "./points.ts";

// One step makes one word. Where a step has a range of numbers, the rest is a rank or a count.
/** The word above. */
export const ABOVE = 0;
/** The word above, up to its last number, with that raised by one. */
export const COUNT_ON = 1;
/** A word that stood below the word above. */
export const BELOW = 2;
/** A word that stood after the word to the left. */
export const AFTER = 6;
/** A word from the history. How far back is in `distances`. */
export const RECENT = 32;
/** A word that starts with some letters of the word above. The rest is in `letters`. */
export const SPELT = 33;
/** No word: the name ends, and the next one drops some words from its end. */
export const END = 38;

export interface Word {
  text: string;
  /** As it follows another word: a hyphen takes the place of the space. */
  joined: string;
  /** Latest first, as is `after`. */
  below: Word[] | undefined;
  after: Word[] | undefined;
  /** Its latest position in the history, or -1. */
  seen: number;
}

/** Gives one object for each text. */
export function dictionary(): (text: string) => Word {
  const words = new Map<string, Word>();
  return (text) => {
    let word = words.get(text);
    if (!word) {
      word = { text, joined: text[0] === "-" ? text : ` ${text}`, below: undefined, after: undefined, seen: -1 };
      words.set(text, word);
    }
    return word;
  };
}

/** Moves the guess at `rank` to the front. With a rank past the end, adds `word` there and keeps `limit` guesses. */
function promote(guesses: Word[] | undefined, rank: number, word: Word, limit: number): Word[] {
  // Most words get one guess at most, and growing an empty array would make room for 17.
  if (!guesses) return [word];
  for (let at = Math.min(rank, guesses.length, limit - 1); at > 0; at--) guesses[at] = guesses[at - 1]!;
  guesses[0] = word;
  return guesses;
}

/** Teaches the guesses that were tried, in their order, up to the one that had the word. */
export function learn(word: Word, step: number, above: Word, left: Word, history: Word[]): void {
  if (step >= BELOW) above.below = promote(above.below, step - BELOW, word, AFTER - BELOW);
  if (step >= AFTER) left.after = promote(left.after, step - AFTER, word, RECENT - AFTER);
  // Two letters cost less to spell again than to point at: 700 bytes less in all.
  if (step >= RECENT && word.text.length > 2) word.seen = history.push(word) - 1;
}

export function countOn(text: string): string {
  return text.replace(/(\d+)\D*$/, (_, digits: string) => padded(`${+digits + 1}`, digits.length));
}

/** As `readNumbers`, but one at each call, for text of which most may never be needed. */
export function numberReader(text: string): () => number {
  let at = 0;
  return () => {
    for (let leading = 0; ;) {
      const digit = (text.charCodeAt(at++) - 5) % 92;
      if (digit < LAST_DIGITS) return leading * LAST_DIGITS + digit;
      leading = leading * LEADING_DIGITS + digit - (LAST_DIGITS - 1);
    }
  };
}

/** Decodes no further than the position asked for. */
export function wordReader(
  packedDistances: string,
  letters: string,
  packedSteps: string,
): (position: number) => string {
  const names: string[] = [];
  const wordOf = dictionary();
  const none = wordOf("");
  const history: Word[] = [];
  // The spelt part of a word ends with its last letter in lower case, or else with a space.
  const spelling = /[^a-z ]*./g;
  const nextStep = numberReader(packedSteps);
  const nextDistance = numberReader(packedDistances);
  // A name overwrites the one before it. `starts` has its first word, its first two, and so on: names that are built on
  // those share them.
  const words: Word[] = [];
  const starts: string[] = [];
  let count = 0;
  let previousCount = 0;
  let lastAbove = none;
  return (position) => {
    while (names.length <= position) {
      const step = nextStep();
      if (step >= END) {
        names.push(starts[count - 1]!);
        lastAbove = words[count - 1]!;
        previousCount = count;
        count -= step - END;
        continue;
      }
      const above = count < previousCount ? words[count]! : lastAbove;
      const left = count ? words[count - 1]! : none;
      let word = above;
      if (step >= SPELT) {
        word = wordOf(above.text.slice(0, step - SPELT) + spelling.exec(letters)![0].trim().toUpperCase());
      } else if (step === RECENT) word = history[history.length - 1 - nextDistance()]!;
      else if (step >= AFTER) word = left.after![step - AFTER]!;
      else if (step >= BELOW) word = above.below![step - BELOW]!;
      else if (step === COUNT_ON) word = wordOf(countOn(above.text));
      learn(word, step, above, left, history);
      starts[count] = count ? starts[count - 1] + word.joined : word.text;
      words[count++] = word;
    }
    return names[position]!;
  };
}

/**
 * How many names of a long list are coded together, so that an emoji's name doesn't wait for all before it. Pages cost
 * Name 6 kB gzipped; half as large, they would cost 2 kB more, and save a millisecond.
 */
export const PAGE = 512;

/** A `wordReader` for each page, which starts with no guesses. */
export function pagedWordReader(distances: string[], letters: string[], steps: string[]): (position: number) => string {
  const pages: ((position: number) => string)[] = [];
  return (position) => {
    const page = (position / PAGE) | 0;
    return (pages[page] || (pages[page] = wordReader(distances[page]!, letters[page]!, steps[page]!)))(position % PAGE);
  };
}
