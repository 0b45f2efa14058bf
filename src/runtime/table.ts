// A table gives each code point a slot: the position of its value in a list, where slot 0 is the default's.
// `blocks` holds each distinct block of 256 slots once, and `index` says which one each 256 code points use.
// Block 0 is all default, as is whatever lies past the index's end.
// The packer finds the repeats, so that loading is one `fill` a run.
import { readNumbers } from "./numbers.ts";

export type Slots = Uint8Array | Uint16Array | Int32Array;

/**
 * Expands an index or the blocks. From the front, the numbers give each run's length, and whether its slot is that of
 * the run before last, as most are. From the back they give the array's length, then the slots of the other runs: 0 for
 * the slot after the one that 0 last gave, else the slot plus 1.
 */
export function unpack(packed: string, SlotArray: new (length: number) => Slots = Uint8Array): Slots {
  const numbers = readNumbers(packed);
  const slots = new SlotArray(numbers.pop()!);
  for (let run = 0, start = 0, last = 0, beforeLast = 0, newest = 0; run < numbers.length; run++) {
    const number = numbers[run]!;
    const slot = number & 1 ? (numbers.pop()! || ++newest + 1) - 1 : beforeLast;
    slots.fill(slot, start, (start += (number >> 1) + 1));
    beforeLast = last;
    last = slot;
  }
  return slots;
}

/**
 * An index ships as block numbers, and is looked up in as masks: a code point, XORed with its mask, gives its place in
 * the blocks. That takes four bytes an entry, and on Node 20 made a lookup 1.20 ns where shifting a block number took
 * 1.38.
 */
export function unpackIndex(packed: string): Slots {
  return unpack(packed, Int32Array).map((block, high) => (block ^ high) << 8);
}

// The lookups are closures, so that V8 compiles their arrays and the length in as constants, however many tables share
// the code. Reading the `var`s that bundlers make at the top level took 2.2 ns, and `index.length` 1.43.
// The range check replaces V8's own and so is free. Without it, a few calls with -1 slowed every table to 2.4 ns.

export function tableGetter<T>(index: Slots, blocks: Slots, values: readonly T[]): (codePoint: number) => T {
  const length = index.length;
  return (codePoint) =>
    values[
      (codePoint | 0) === codePoint && codePoint >>> 8 < length ? blocks[index[codePoint >>> 8]! ^ codePoint]! : 0
    ]!;
}

/** For values that each fit in a byte. They take the place of the slots, which saves a state machine one read in three. */
export function byteGetter(index: Slots, blocks: Slots, values: readonly number[]): (codePoint: number) => number {
  const length = index.length;
  const bytes = blocks.map((slot) => values[slot]!);
  return (codePoint) =>
    bytes[(codePoint | 0) === codePoint && codePoint >>> 8 < length ? index[codePoint >>> 8]! ^ codePoint : 0]!;
}

/** Takes the getter of a table of columns: 16 code points each, as in the code charts. */
export function columnGetter<T>(ofColumn: (column: number) => T): (codePoint: number) => T {
  return (codePoint) => ofColumn((codePoint | 0) === codePoint ? codePoint >> 4 : -1);
}

export function tableTester(index: Slots, blocks: Slots): (codePoint: number) => boolean {
  const length = index.length;
  return (codePoint) =>
    (codePoint | 0) === codePoint && codePoint >>> 8 < length && blocks[index[codePoint >>> 8]! ^ codePoint]! > 0;
}

/** Visits, in order, each longest run of one slot other than the default's. */
export function eachRun(index: Slots, blocks: Slots, visit: (first: number, last: number, slot: number) => void): void {
  // `evenBlock` is known to hold `slot` alone, so a repeat of it needs no reading: that is most of the code space.
  for (let high = 0, first = 0, slot = 0, evenBlock = 0; high <= index.length; high++) {
    const block = high < index.length ? (index[high]! >> 8) ^ high : 0;
    if (block === evenBlock) continue;
    evenBlock = block;
    for (let low = 0; low < 256; low++) {
      const next = blocks[(block << 8) | low]!;
      if (next === slot) continue;
      const codePoint = (high << 8) | low;
      if (slot) visit(first, codePoint - 1, slot);
      if (low) evenBlock = -1;
      first = codePoint;
      slot = next;
    }
  }
}
