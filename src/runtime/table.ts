// A table gives each code point a slot: the position of its value in a list, where slot 0 is the default's.
// `blocks` holds each distinct block of 256 slots once, and `index` says which one each 256 code points use.
// Block 0 is all default. The packer finds the repeats, so that loading is one `fill` a run.
import { readNumbers } from "./numbers.ts";

export type Slots = Uint8Array | Uint16Array | Uint32Array;

/** The length of an index. Reading there gives `undefined`, which shifts to block 0. */
export const INDEX_LENGTH = 0x1100;

/**
 * Expands an index or the blocks. From the front, the numbers give each run's length, and whether its slot is that of
 * the run before last, as most are. From the back they give the array's length, then the slots of the other runs: 0 for
 * one not seen yet, else the slot plus 1.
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

// The lookups have no range check: whatever is no code point reads past the index's end. On Node 24 this took 1.27 ns,
// against 1.46 with a check and 2.7 with an early return. As closures they hold their arrays in constants, which V8
// compiles in; reading the `var`s that bundlers make at the top level took 2.2 ns.

export function tableGetter<T>(index: Slots, blocks: Slots, values: readonly T[]): (codePoint: number) => T {
  return (codePoint) =>
    values[blocks[(index[(codePoint | 0) === codePoint ? codePoint >>> 8 : INDEX_LENGTH]! << 8) | (codePoint & 255)]!]!;
}

export function tableTester(index: Slots, blocks: Slots): (codePoint: number) => boolean {
  return (codePoint) =>
    blocks[(index[(codePoint | 0) === codePoint ? codePoint >>> 8 : INDEX_LENGTH]! << 8) | (codePoint & 255)]! > 0;
}

/** Visits, in order, each longest run of one slot other than the default's. */
export function eachRun(index: Slots, blocks: Slots, visit: (first: number, last: number, slot: number) => void): void {
  // `evenBlock` is known to hold `slot` alone, so a repeat of it needs no reading: that is most of the code space.
  for (let high = 0, first = 0, slot = 0, evenBlock = 0; high <= INDEX_LENGTH; high++) {
    const block = index[high] ?? 0;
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
