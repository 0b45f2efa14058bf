export const FIRST_DIGIT = 48;
export const BASE = 39;

/** Reads numbers written most significant digit first, where a digit of `BASE` or more says that more follow. */
export function readNumbers(text: string): number[] {
  const numbers: number[] = [];
  for (let at = 0, number = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - FIRST_DIGIT;
    number = number * BASE + digit;
    if (digit < BASE) {
      numbers.push(number);
      number = 0;
    } else number -= BASE - 1;
  }
  return numbers;
}

export function hex(codePoint: number): string {
  return codePoint.toString(16).toUpperCase().padStart(4, "0");
}

export function isCodePoint(value: number): boolean {
  return value >>> 0 === value && value < 0x110000;
}
