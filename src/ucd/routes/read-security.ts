import { everywhere } from "../canonical.ts";
import { SELF, specOf } from "../catalogue.ts";
import { excerpt, fieldOf, lineError } from "../lines.ts";
import type { RangeLine } from "../lines.ts";
import { mappingsFrom, withoutIdentities } from "./read-mappings.ts";
import { runsFrom } from "./reader.ts";
import type { Reader } from "./reader.ts";
import { listOf, speller } from "./speller.ts";

// The files of UTS #39 and UTS #46.

export const readIdentifierType: Reader = (input) => {
  const spell = speller(input);
  const stated = input.missing.map((line) => ({ first: line.first, last: line.last, value: listOf(line, spell) }));
  return {
    runs: runsFrom(input.rows, (line) => listOf(line, spell)),
    defaults: [everywhere([input.spec.fallback!]), ...stated],
  };
};

/** Before 8.0.0, confusables.txt has three more tables beside MA (UTS #39, "Confusable Detection"). */
export const readConfusables: Reader = ({ rows, spec }) => {
  const textOf = (line: RangeLine): string | undefined => {
    const table = fieldOf(line, 2).toUpperCase();
    if (!/^[SM][LA]$/.test(table))
      throw lineError(line, `"${excerpt(line.fields[2]!)}" is not a table: MA, ML, SA or SL`);
    return table === "MA" ? fieldOf(line, 1) : undefined;
  };
  return { runs: withoutIdentities(mappingsFrom(rows, spec, textOf), SELF) };
};

/** The status says whether a row has a mapping, and a deviation's may be empty (UTS #46, "IDNA Mapping Table"). */
export const readIdnaMapping: Reader = ({ rows, spec, names, aliases }) => {
  const spell = speller({ spec: specOf("Idn_Status")!, names: { ...names, name: "Idn_Status" }, aliases });
  const textOf = (line: RangeLine): string | undefined => {
    const status = spell(fieldOf(line, 1), line);
    if (status === "ignored") return "";
    if (status === "deviation") return line.fields[2] ?? "";
    return /mapped$/i.test(status) ? fieldOf(line, 2) : line.fields[2] || undefined;
  };
  return { runs: withoutIdentities(mappingsFrom(rows, spec, textOf), SELF) };
};
