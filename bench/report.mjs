import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { CHECKOUT } from "./machine.mjs";

export const gzipped = (content) => gzipSync(content, { level: 9 }).length;

export function figure(number, unit, digits = 0) {
  const text = number.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return unit ? `${text} ${unit}` : text;
}

export const ratio = (number) => `${number.toFixed(2)}×`;

/** A cell that names a limit, and says whether `value` keeps within it. */
export function against(value, limit, show = ratio) {
  if (limit === undefined) return "";
  return value <= limit ? `${show(limit)}: met` : `${show(limit)}: **missed**`;
}

/** A Markdown table whose first column is text and whose others are figures. */
export function table(head, rows) {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => (row[column] ?? "").length)));
  const line = (cells) => {
    const padded = widths.map((width, column) => (cells[column] ?? "")[column ? "padStart" : "padEnd"](width));
    return `| ${padded.join(" | ")} |`;
  };
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column ? ":" : "-"));
  return [head, rule, ...rows].map(line).join("\n");
}

/** Replaces what stands between a section's two markers in docs/performance.md. */
export async function writeFigures(section, figures) {
  const path = join(CHECKOUT, "docs/performance.md");
  const page = readFileSync(path, "utf8");
  const [open, close] = [`<!-- bench:${section} -->`, `<!-- /bench:${section} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`docs/performance.md lacks the markers ${open} and ${close}`);
  const { format } = await import("oxfmt");
  const text = `${page.slice(0, start)}${open}\n\n${figures}\n\n${page.slice(end)}`;
  writeFileSync(path, (await format(path, text, { printWidth: 120 })).code);
}
