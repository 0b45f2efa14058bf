import { isCodePoint, readNumbers } from "./numbers.ts";

/** Calls `visit` for each run, in order. `end` is exclusive, and slot 0 is the default's. */
export function eachRun(packed: string, visit: (start: number, end: number, slot: number) => void): void {
  const numbers = readNumbers(packed);
  const count = numbers.length / 2;
  for (let run = 0, start = 0; run < count; run++) visit(start, (start += numbers[run]! + 1), numbers[count + run]!);
}

export function table<T>(packed: string, values: readonly T[]): (codePoint: number) => T {
  const flat = new (values.length > 256 ? Uint32Array : Uint8Array)(0x110000);
  eachRun(packed, (start, end, slot) => flat.fill(slot, start, end));
  return (codePoint) => values[isCodePoint(codePoint) ? flat[codePoint]! : 0]!;
}
