import type { Machine } from "../../runtime/segment-machine.ts";
import { summer } from "../segmentation/segments.ts";

/** An output holds the columns that a code point adds, plus 1: in its high bits if ambiguous ones are narrow. */
export const widthOutput = (narrow: number, wide: number): number => ((narrow + 1) << 2) | (wide + 1);

export function widthMeasurer(machine: Machine): (text: string, options?: { ambiguous?: number }) => number {
  const narrow = summer(machine, (output) => (output >> 2) - 1);
  const countAmbiguous = summer(machine, (output) => (output & 3) - (output >> 2));
  return (text, { ambiguous = 1 } = {}) =>
    ambiguous === 1 ? narrow(text) : narrow(text) + (ambiguous - 1) * countAmbiguous(text);
}
