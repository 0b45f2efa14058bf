import { syllableName } from "../runtime/hangul.ts";
import { COMPUTED, EACH, SHARED, SPAN_KINDS } from "../runtime/texts.ts";
import type { PropertyJson, PropertyValue } from "../ucd/property-json.ts";
import { type Run, runsOf } from "../ucd/runs.ts";
import type { Body } from "./body.ts";
import { listLiteral, literal, PURE } from "./literal.ts";
import { isSyllable } from "./mapping-code.ts";
import { packNumbers } from "./pack-numbers.ts";
import { isUpperCaseText, packPagedWords, packWords } from "./pack-words.ts";
import { tableBody, valueKey } from "./table-code.ts";

/** Below about this many values, the word decoder's 500 bytes are more than it saves. */
const WORTH_WORDS = 500;
/** Up to about this many values, all are decoded within a frame, and pages would only cost bytes. */
const WORTH_PAGES = 4000;

function readerCall(values: PropertyValue[]): string {
  if (values.length < WORTH_WORDS || !values.every(isUpperCaseText)) {
    return `${PURE} $texts.listReader(() => ${listLiteral(values)})`;
  }
  const [reader, pack] = values.length > WORTH_PAGES ? ["pagedWordReader", packPagedWords] : ["wordReader", packWords];
  return `${PURE} $words.${reader}(${pack(values).map(literal).join(", ")})`;
}

/** Declares `spans`, the inverse of `readSpans`, and `read`. */
function spansCode(runs: Run[], isComputed?: (run: Run) => boolean): string[] {
  const numbers: number[] = [];
  const values: PropertyValue[] = [];
  let next = 0;
  let openKind = SHARED;
  for (const run of runs) {
    const kind = run.first < run.last ? SHARED : isComputed?.(run) ? COMPUTED : EACH;
    if (kind !== COMPUTED) values.push(run.value);
    if (kind !== SHARED && kind === openKind && run.first === next) numbers[numbers.length - 1]! += SPAN_KINDS;
    else numbers.push(run.first - next, (run.last - run.first) * SPAN_KINDS + kind);
    next = run.last + 1;
    openKind = kind;
  }
  return [`const spans = ${literal(packNumbers(numbers))};`, `const read = ${readerCall(values)};`];
}

function fallbackArgument(fallback: PropertyValue | undefined): string {
  return fallback === undefined || fallback === "<none>" ? "" : `, ${PURE} Object.freeze(${literal(fallback)})`;
}

export function textBody(runs: Run[], fallback: PropertyValue | undefined): Body {
  // Few values for many code points, such as stroke counts, take less memory as a table.
  if (new Set(runs.map((run) => valueKey(run.value))).size * 4 <= runs.length) {
    return tableBody(runs, fallback === "<none>" ? undefined : fallback);
  }
  return {
    code: [
      ...spansCode(runs),
      `export const get = ${PURE} $texts.textGetter(spans, read${fallbackArgument(fallback)});`,
    ],
    entries: "$texts.textEntries(spans, read)",
  };
}

export function nameBody(runs: Run[], fallback: PropertyValue | undefined, nameAliases?: PropertyJson): Body {
  const aliases = (nameAliases ? runsOf(nameAliases) : []).flatMap(({ first, value }) =>
    [value].flat().map((row) => [first, row.replace(/;[^;]*$/, "")]),
  );
  return {
    code: [
      ...spansCode(runs, (run) => isSyllable(run) && run.value === syllableName(run.first)),
      `export const get = ${PURE} $names.nameGetter(spans, read${fallbackArgument(fallback)});`,
      `export const lookup = ${PURE} $name_lookup.nameLookup(spans, get, () => ${literal(aliases)});`,
    ],
    entries: "$names.nameEntries(spans, read)",
  };
}
