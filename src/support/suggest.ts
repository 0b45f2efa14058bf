/** Edits between two texts, a swap of neighbours counting as one. */
export function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      current[j] = Math.min(previous[j]! + 1, current[j - 1]! + 1, replaced, swapped ? older[j - 2]! + 1 : Infinity);
    }
    [older, previous] = [previous, current];
  }
  return previous[b.length]!;
}

/** Up to three of the choices that are nearest to `text`; none if all are far. */
export function nearest(text: string, choices: Iterable<string>): string[] {
  const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
  const typed = fold(text).slice(0, 100);
  const limit = Math.max(1, Math.round(typed.length / 3));
  const scored = [...new Set(choices)].map((choice) => {
    const distance = editDistance(typed, fold(choice).slice(0, 100));
    const begun = typed.length >= 4 && fold(choice).startsWith(typed);
    return { choice, distance: begun ? Math.min(distance, limit) : distance };
  });
  const best = scored.reduce((least, { distance }) => Math.min(least, distance), limit);
  return scored.flatMap(({ choice, distance }) => (distance === best ? [choice] : [])).slice(0, 3);
}

/** ` Did you mean "a" or "b"?`, or nothing. */
export function didYouMean(text: string, choices: Iterable<string>): string {
  const names = nearest(text, choices).map((name) => `"${name}"`);
  return names.length > 0 ? ` Did you mean ${names.join(" or ")}?` : "";
}
