import type { Machine } from "../../runtime/segment-machine.ts";
import { summer } from "../segmentation/segments.ts";

/** An output holds the columns that a code point adds, plus 1: in its high bits if ambiguous ones are narrow. */
export const widthOutput = (narrow: number, wide: number): number => ((narrow + 1) << 2) | (wide + 1);

/** `isAsciiPlain`: each printable ASCII character is a cluster of one column, as in all but tailored data. */
export function widthMeasurer(
  machine: Machine,
  isAsciiPlain: boolean,
): (text: string, options?: { ambiguous?: number }) => number {
  const narrow = summer(machine, (output) => (output >> 2) - 1);
  const countAmbiguous = summer(machine, (output) => (output & 3) - (output >> 2));
  return (text, { ambiguous = 1 } = {}) => {
    if (!(ambiguous >= 0)) throw new RangeError("ambiguous must be a number");
    text = text.toString();
    // A pattern reads ASCII several times as fast as the machine, but a call takes as long as a few characters do.
    return text.length > 9 && text.codePointAt(0)! < 127 && isAsciiPlain && !/[^ -~]/.test(text)
      ? text.length
      : narrow(text) + (ambiguous - 1 && (ambiguous - 1) * countAmbiguous(text));
  };
}
