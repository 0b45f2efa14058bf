import { excerpt, fieldOf, lineError } from "../lines.ts";
import { runsFrom } from "./reader.ts";
import type { Reader } from "./reader.ts";

export const RATIONAL = /^-?\d+(?:\/0*[1-9]\d*)?$/;

/** The simplest fraction that rounds to a decimal of up to eight places, as files without the exact field have them. */
function fractionOf(decimal: string): string | undefined {
  // Large whole numbers are written as "1.0E8".
  if (/^\d(?:\.\d+)?E\d{1,2}$/i.test(decimal) && Number.isSafeInteger(Number(decimal))) return String(Number(decimal));
  const parts = /^(-?\d+)(?:\.(\d*))?$/.exec(decimal);
  if (!parts) return undefined;
  if (!/[1-9]/.test(parts[2] ?? "")) return parts[1];
  const value = Number(decimal);
  const tolerance = parts[2]!.length >= 6 ? 10 ** -Math.min(parts[2]!.length, 8) : 1e-12;
  for (let denominator = 2; denominator <= 1000; denominator++) {
    const numerator = Math.round(value * denominator);
    if (Math.abs(numerator / denominator - value) <= tolerance) return `${numerator}/${denominator}`;
  }
  return `${BigInt(parts[1]! + parts[2]!)}/1${"0".repeat(parts[2]!.length)}`;
}

export const readNumeric: Reader = ({ rows }) => ({
  runs: runsFrom(rows, (line) => {
    const text = line.fields[3] || fieldOf(line, 1);
    const value = RATIONAL.test(text) ? text : fractionOf(text);
    if (value === undefined) throw lineError(line, `"${excerpt(text)}" is not a number`);
    return value;
  }),
});
