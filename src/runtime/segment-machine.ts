// The state machine of a text module, and the form that it ships in: a list of numbers, arithmetic-coded.

/**
 * A Mealy machine over code points. A state is the position of its row in `targets` and `outputs`, and the first is 0.
 * A row has a cell for each class, and then one for the end of the text.
 */
export type Machine = readonly [classes: Uint8Array, targets: Int32Array, outputs: Int32Array, columns: number];

/**
 * `read` gives the next number. It is likely to resemble earlier ones of the same kind and context.
 * The packer runs this too, so that the two can't differ on the contexts.
 */
export function readMachine(read: (kind: number, context: number) => number): Machine {
  const columns = read(0, 0);
  const size = read(0, 0);
  const classes = new Uint8Array(0x110000);
  const targets = new Int32Array(size);
  const outputs = new Int32Array(size);

  // Runs of one class: 0 for that of the run before last, else the class plus 1; then the length, less 1.
  // Class 0 has most of the code space, and a system gives no memory to pages that are never written.
  for (let start = 0, last = 0, beforeLast = 0; start < 0x110000;) {
    const own = (read(last + 4, beforeLast) || beforeLast + 1) - 1;
    const stop = start + read(1, own) + 1;
    if (own) classes.fill(own, start, stop);
    start = stop;
    beforeLast = last;
    last = own;
  }

  // Each row is told by its changes to an earlier one: the bits of the output that flip, and whether a target follows.
  for (let cell = 0, like = 0, change = 0; cell < size; cell++, like++) {
    if (cell % columns === 0) like = cell - read(0, 0) * columns;
    change = read(2, change * 16 + outputs[like]!);
    outputs[cell] = outputs[like]! ^ (change >> 1);
    targets[cell] = change & 1 ? read(3, cell % columns) * columns : targets[like]!;
  }
  return [classes, targets, outputs, columns];
}

/** A digit is a character's code, modulo this. */
export const BASE = 39;
/** The coder takes another digit when its range is below this, which is more than two tallies can add up to. */
export const LEAST_RANGE = 1e6;
export const TALLIES = 1e5;

/**
 * Where the two answers to a question are tallied. The factors only spread the questions out: two that meet in one
 * place cost a little size.
 */
export const tallyOf = (kind: number, context: number, question: number): number =>
  ((kind * 3899 + context * 617 + question) * 2) % TALLIES;

/**
 * A number is found by asking whether it is below 1, 3, 7 and so on, and then by halving. Each answer takes the share of
 * the range that it has had so far, for that question in that context.
 */
export function unpackMachine(packed: string): Machine {
  const tallies = new Int32Array(TALLIES);
  let at = 0;
  let range = 1;
  let value = 0;
  return readMachine((kind, context) => {
    let low = 0;
    for (let high = 0; high - low !== 1;) {
      const question = high ? (low + high) >> 1 : low * 2 + 1;
      const tally = tallyOf(kind, context, question);
      for (; range < LEAST_RANGE; range *= BASE) value = value * BASE + (packed.charCodeAt(at++) % BASE);
      const split = ((range / (tallies[tally]! + tallies[tally + 1]! + 2)) | 0) * (tallies[tally]! + 1);
      if (value < split) {
        range = split;
        high = question;
        tallies[tally]!++;
      } else {
        value -= split;
        range -= split;
        low = question;
        tallies[tally + 1]!++;
      }
    }
    return low;
  });
}
