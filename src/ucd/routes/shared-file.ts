import { memo } from "../../support/memo.ts";
import { editDistance } from "../../support/suggest.ts";
import { findPropertyNames } from "../aliases.ts";
import type { PropertyNames, VersionAliases } from "../aliases.ts";
import { excerpt, fieldOf, lineError } from "../lines.ts";
import type { DataLine } from "../lines.ts";
import { looseKey } from "../loose.ts";

const groupings = new WeakMap<readonly DataLine[], Map<string, DataLine[]>>();

/** The lines by the property name that they have, as it is written. */
function groupByName(lines: readonly DataLine[]): Map<string, DataLine[]> {
  const groups = new Map<string, DataLine[]>();
  for (const line of lines) {
    // Old files have @missing lines that name no property. They say what the catalogue's defaults do.
    if (line.missing && line.fields.length < 3) continue;
    const name = fieldOf(line, 1);
    if (!groups.get(name)?.push(line)) groups.set(name, [line]);
  }
  return groups;
}

/** The lines of one property, from a file that has several and names one in each row. */
export function linesOf(lines: readonly DataLine[], names: PropertyNames, aliases: VersionAliases): DataLine[] {
  const keys = names.aliases.map(looseKey);
  let own: DataLine[] = [];
  for (const [name, group] of memo(groupings, lines, () => groupByName(lines))) {
    const found = looseKey(name);
    // Rows of unknown properties are left alone, but not those that look like damaged rows of this one.
    const isNear = (key: string): boolean =>
      key.length > 3 && Math.abs(key.length - found.length) <= 1 && editDistance(key, found) <= 1;
    if (keys.includes(found)) {
      own = own.concat(group);
    } else if (!/^\w[\w -]*$/.test(name) || (keys.some(isNear) && !findPropertyNames(name, aliases))) {
      throw lineError(group[0]!, `"${excerpt(name)}" is not a property`);
    }
  }
  return own.sort((a, b) => a.number - b.number);
}
