import { memo } from "../../support/memo.ts";
import { didYouMean } from "../../support/suggest.ts";
import { excerpt, fieldOf, lineError } from "../lines.ts";
import type { DataLine } from "../lines.ts";
import { isCategoryGroup, ValueAliases } from "../values.ts";
import type { ReaderInput } from "./reader.ts";

/** Gives a value as `get` spells it. Without a line to blame, an unknown value is kept. */
export type Speller = (text: string, line?: DataLine) => string;

export function speller({ spec, names, aliases }: Pick<ReaderInput, "spec" | "names" | "aliases">): Speller {
  const values = new ValueAliases(spec.name, aliases);
  const spelt = new Map<string, string>();
  const spell: Speller = (text, line) => {
    const found = values.findInData(text);
    const isGroup = found && spec.name === "General_Category" && isCategoryGroup(found.short);
    if (found && !isGroup) return found.number ?? (spec.short ? found.short : found.long);
    if (!line || (!isGroup && !values.complete && /^\w(?:[\w .-]*\w)?$/.test(text))) return text;
    const hint = isGroup
      ? ""
      : didYouMean(
          text,
          values.all.map((value) => (spec.short ? value.short : value.long)),
        );
    throw lineError(line, `"${excerpt(text)}" is not a value of ${names.name}.${hint}`);
  };
  return (text, line) => spelt.get(text) ?? memo(spelt, text, () => spell(text, line));
}

/** The values in a row's second field, sorted and each once. */
export function listOf(line: DataLine, spell: Speller): string[] {
  const names = fieldOf(line, 1).split(/\s+/);
  return [...new Set(names.map((name) => spell(name, line)))].toSorted();
}
