import { memo } from "../../support/memo.ts";
import { editDistance } from "../../support/suggest.ts";
import { findPropertyNames } from "../aliases.ts";
import type { PropertyNames, VersionAliases } from "../aliases.ts";
import { excerpt, fieldOf, lineError, splitLine, withRange } from "../lines.ts";
import type { DataLine, RangeLine } from "../lines.ts";
import { looseKey } from "../loose.ts";

/** A line that may stand for the rows after it, which name the same property. */
interface Block extends DataLine {
  /** The text of those rows. */
  unread?: string;
}

const RANGE = String.raw`[0-9A-F]{4,5}(?:\.\.[0-9A-F]{4,5})?`;
const REST = String.raw` *(?:[;#].*)?\n`;
/** The limit spares the engine's stack. */
const ONE_PROPERTY = String.raw`${RANGE} *; *(\w+)${REST}(?:${RANGE} *; *\1${REST}){0,999}`;

/** The lines of a file that has several properties of code points. `linesOf` splits just the rows of the one it wants. */
export function blocksOf(text: string, location: string): (Block & RangeLine)[] {
  const blocks: (Block & RangeLine)[] = [];
  const rows = new RegExp(ONE_PROPERTY, "y");
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    const line = splitLine(text.slice(start, end - 1), number, location);
    rows.lastIndex = start;
    start = end;
    if (!line) continue;
    const unread = rows.test(text) ? text.slice(end, rows.lastIndex) : "";
    blocks.push({ ...withRange(line), unread });
    for (; start < end + unread.length; number++) start = text.indexOf("\n", start) + 1;
  }
  return blocks;
}

function rowsOf(block: Block): DataLine[] {
  const rest = block.unread ? block.unread.slice(0, -1).split("\n") : [];
  return [block, ...rest.map((raw, index) => withRange(splitLine(raw, block.number + 1 + index, block.location)!))];
}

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
      own = own.concat(group.flatMap(rowsOf));
    } else if (!/^\w[\w -]*$/.test(name) || (keys.some(isNear) && !findPropertyNames(name, aliases))) {
      throw lineError(group[0]!, `"${excerpt(name)}" is not a property`);
    }
  }
  return own.sort((a, b) => a.number - b.number);
}
