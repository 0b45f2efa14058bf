export function padded(digits: string, length: number): string {
  return "0".repeat(Math.max(0, length - digits.length)) + digits;
}

export function hex(codePoint: number): string {
  return padded(codePoint.toString(16).toUpperCase(), 4);
}

export function isCodePoint(value: number): boolean {
  return value >>> 0 === value && value < 0x110000;
}
