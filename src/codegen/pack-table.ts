import { INDEX_LENGTH } from "../runtime/table.ts";
import { packNumbers } from "./pack-numbers.ts";

// Blocks of 256 keep the index within bytes for every built-in property. For General_Category they take 46 kB with the
// index; blocks of 128 took 51 kB and blocks of 64, 62 kB.
const BLOCK = 256;

export interface PackedSlots {
  packed: string;
  /** One more than the highest slot. */
  slotCount: number;
}

/** Collects an array of slots as runs. Slots must first appear in rising order. */
class SlotRuns {
  readonly lengths: number[] = [];
  readonly slots: number[] = [];
  length = 0;

  add(slot: number, length: number): void {
    if (length === 0) return;
    const last = this.slots.length - 1;
    if (last >= 0 && this.slots[last] === slot) this.lengths[last]! += length;
    else {
      this.slots.push(slot);
      this.lengths.push(length);
    }
    this.length += length;
  }

  /** The inverse of `unpack`. */
  pack(): PackedSlots {
    const { lengths, slots } = this;
    const front: number[] = [];
    const back = [this.length];
    // A new array is all 0 already.
    const count = slots.at(-1) === 0 ? slots.length - 1 : slots.length;
    let newest = 0;
    for (let run = 0; run < count; run++) {
      const slot = slots[run]!;
      const alternates = slot === (run < 2 ? 0 : slots[run - 2]);
      front.push((lengths[run]! - 1) * 2 + (alternates ? 0 : 1));
      if (!alternates) back.push(slot > newest ? 0 : slot + 1);
      if (slot > newest) newest = slot;
    }
    return { packed: packNumbers(front.concat(back.reverse())), slotCount: newest + 1 };
  }
}

/** Builds the two stages from runs, without ever listing the code points. */
export class TableBuilder {
  readonly #index = new SlotRuns();
  readonly #blocks = new SlotRuns();
  readonly #blockByRuns = new Map<string, number>();
  /** The slot and length of each run in the block being filled. */
  #open: number[] = [];
  #next = 0;

  constructor() {
    this.#blockOf([0, BLOCK]);
  }

  /** Runs come in order. A slot is at most one more than the highest so far. */
  add(first: number, last: number, slot: number): void {
    this.#fill(first, 0);
    this.#fill(last + 1, slot);
  }

  finish(): { index: PackedSlots; blocks: PackedSlots } {
    this.#fill(INDEX_LENGTH * BLOCK, 0);
    return { index: this.#index.pack(), blocks: this.#blocks.pack() };
  }

  #fill(end: number, slot: number): void {
    while (this.#next < end) {
      const open = this.#open;
      const room = BLOCK - (this.#next % BLOCK);
      const length = Math.min(room, end - this.#next);
      if (open.length > 0 && open[open.length - 2] === slot) open[open.length - 1]! += length;
      else open.push(slot, length);
      const repeats = length === BLOCK ? Math.floor((end - this.#next) / BLOCK) : 1;
      this.#next += length * repeats;
      if (length < room) return;
      this.#index.add(this.#blockOf(open), repeats);
      this.#open = [];
    }
  }

  #blockOf(runs: number[]): number {
    const key = runs.join();
    let block = this.#blockByRuns.get(key);
    if (block === undefined) {
      this.#blockByRuns.set(key, (block = this.#blockByRuns.size));
      for (let at = 0; at < runs.length; at += 2) this.#blocks.add(runs[at]!, runs[at + 1]!);
    }
    return block;
  }
}
