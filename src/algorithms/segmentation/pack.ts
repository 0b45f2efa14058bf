// The inverse of `unpackMachine`.
import { BASE, LEAST_RANGE, readMachine, TALLIES, tallyOf } from "../../runtime/segment-machine.ts";
import type { SymbolRuns } from "./alphabet.ts";
import type { Machine } from "./machine.ts";

/**
 * A character for each digit: those that minified code has most, since gzip has one Huffman table for both. With 59
 * digits, mostly letters, a module was 80 bytes more. None needs an escape.
 */
const DIGITS = "u()*+,{.}0123456789a;c=efgAiCDlmnoI#rst";

function runNumbers({ symbols, lengths }: SymbolRuns): number[] {
  return symbols.flatMap((symbol, at) => [symbol === (symbols[at - 2] ?? 0) ? 0 : symbol + 1, lengths[at]! - 1]);
}

function rowNumbers({ targets, outputs }: Machine): number[] {
  const columns = targets[0]!.length;
  const numbers: number[] = [];
  const zeros = Array<number>(columns).fill(0);
  targets.forEach((ownTargets, state) => {
    const ownOutputs = outputs[state]!;
    // A row that is told against itself is told against zeros.
    let best = { cost: Infinity, distance: 0, targets: zeros, outputs: zeros };
    for (let earlier = state - 1; earlier >= 0; earlier--) {
      const [otherTargets, otherOutputs] = [targets[earlier]!, outputs[earlier]!];
      let cost = 0;
      for (let column = 0; column < columns && cost < best.cost; column++) {
        if (ownTargets[column] !== otherTargets[column]) cost += 2;
        if (ownOutputs[column] !== otherOutputs[column]) cost += 1;
      }
      if (cost < best.cost) best = { cost, distance: state - earlier, targets: otherTargets, outputs: otherOutputs };
    }
    numbers.push(best.distance);
    ownTargets.forEach((target, column) => {
      const flips = (ownOutputs[column]! ^ best.outputs[column]!) << 1;
      if (target === best.targets[column]) numbers.push(flips);
      else numbers.push(flips | 1, target);
    });
  });
  return numbers;
}

export function packMachine(runs: SymbolRuns, machine: Machine): string {
  const columns = machine.targets[0]!.length;
  const numbers = [columns, columns * machine.targets.length, ...runNumbers(runs), ...rowNumbers(machine)];
  const tallies = new Int32Array(TALLIES);
  // The low end of the range. Its digits may exceed the base until the carries are made.
  const digits: number[] = [];
  let range = 1;
  let next = 0;
  readMachine((kind, context) => {
    const number = numbers[next++]!;
    for (let low = 0, high = 0; high - low !== 1;) {
      const question = high ? (low + high) >> 1 : low * 2 + 1;
      const tally = tallyOf(kind, context, question);
      for (; range < LEAST_RANGE; range *= BASE) digits.push(0);
      const split = Math.floor(range / (tallies[tally]! + tallies[tally + 1]! + 2)) * (tallies[tally]! + 1);
      if (number < question) {
        range = split;
        high = question;
      } else {
        digits[digits.length - 1]! += split;
        range -= split;
        low = question;
      }
      tallies[number < question ? tally : tally + 1]!++;
    }
    return number;
  });
  for (let at = digits.length - 1; at > 0; at--) digits[at - 1]! += Math.floor(digits[at]! / BASE);
  return digits.map((digit) => DIGITS[digit % BASE]).join("");
}
