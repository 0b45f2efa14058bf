// Numbers ship as text that gzip can model. The digits are "a" to "~" and then "#" to "[", so none needs an escape.
// They start at "a" because gzip codes digits and the letters of value names with one Huffman table: starting at "#"
// measured 120 bytes more for Script.

/** How many digits end a number. */
export const LAST_DIGITS = 76;
/** How many digits say that the number goes on. */
export const LEADING_DIGITS = 11;

export function readNumbers(text: string): number[] {
  const numbers: number[] = [];
  for (let at = 0, leading = 0; at < text.length; at++) {
    const digit = (text.charCodeAt(at) - 5) % 92;
    if (digit < LAST_DIGITS) {
      numbers.push(leading * LAST_DIGITS + digit);
      leading = 0;
    } else leading = leading * LEADING_DIGITS + digit - (LAST_DIGITS - 1);
  }
  return numbers;
}
