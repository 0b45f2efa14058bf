import { packNumbers } from "./pack-numbers.ts";

// With its index, General_Category takes 59 kB in blocks of 256; blocks of 128 took 68 kB, and of 512, 62 kB.
const BLOCK = 256;

/** An array of slots, as runs: the slot and the length of each in turn. */
type SlotRuns = number[];

function append(runs: SlotRuns, slot: number, length: number): void {
  if (runs.length > 0 && runs[runs.length - 2] === slot) runs[runs.length - 1]! += length;
  else runs.push(slot, length);
}

/** The inverse of `unpack`. */
function packRuns(runs: SlotRuns): string {
  const front: number[] = [];
  const back = [0];
  let total = 0;
  for (let at = 0, last = 0, beforeLast = 0, newest = 0; at < runs.length; at += 2) {
    const slot = runs[at]!;
    const length = runs[at + 1]!;
    total += length;
    // A new array is all 0 already.
    if (slot === 0 && at === runs.length - 2) break;
    front.push((length - 1) * 2 + (slot === beforeLast ? 0 : 1));
    if (slot !== beforeLast) {
      back.push(slot === newest + 1 ? 0 : slot + 1);
      if (slot === newest + 1) newest = slot;
    }
    beforeLast = last;
    last = slot;
  }
  back[0] = total;
  return packNumbers(front.concat(back.reverse()));
}

/** Builds the two stages from runs, without ever listing the code points. */
export class TableBuilder {
  readonly #index: SlotRuns = [];
  readonly #blocks: SlotRuns = [];
  readonly #blockByRuns = new Map<string | number, number>();
  /** The block being filled. */
  #open: SlotRuns = [];
  #next = 0;
  #highestSlot = 0;

  constructor() {
    this.#blockOf([0, BLOCK]);
  }

  /** Runs come in order, and none has slot 0. */
  add(first: number, last: number, slot: number): void {
    if (first > this.#next) this.#fill(first, 0);
    this.#fill(last + 1, slot);
    if (slot > this.#highestSlot) this.#highestSlot = slot;
  }

  finish(): { index: string; blocks: string; highestSlot: number } {
    this.#fill(Math.ceil(this.#next / BLOCK) * BLOCK, 0);
    return { index: packRuns(this.#index), blocks: packRuns(this.#blocks), highestSlot: this.#highestSlot };
  }

  #fill(end: number, slot: number): void {
    while (this.#next < end) {
      const rest = end - this.#next;
      const room = BLOCK - (this.#next % BLOCK);
      append(this.#open, slot, rest < room ? rest : room);
      if (rest < room) {
        this.#next = end;
        return;
      }
      const repeats = room === BLOCK ? Math.floor(rest / BLOCK) : 1;
      this.#next += room * repeats;
      append(this.#index, this.#blockOf(this.#open), repeats);
      this.#open = [];
    }
  }

  #blockOf(runs: SlotRuns): number {
    const key = runs.length === 2 ? runs[0]! : runs.join();
    let block = this.#blockByRuns.get(key);
    if (block === undefined) {
      this.#blockByRuns.set(key, (block = this.#blockByRuns.size));
      for (let at = 0; at < runs.length; at += 2) append(this.#blocks, runs[at]!, runs[at + 1]!);
    }
    return block;
  }
}
