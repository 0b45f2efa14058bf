import { showProgress } from "../fs/progress.ts";
import type { Project } from "../project/project.ts";
import type { Property } from "../project/properties.ts";
import { NONE, SELF } from "../ucd/catalogue.ts";
import { defaultOf, LAST_CODE_POINT, runsOf, toHex } from "../ucd/runs.ts";
import type { Action } from "./action.ts";
import { columns, UsageError, warn } from "./output.ts";
import { chosenVersion, listProperties, projectToRead } from "./properties.ts";

/** A mapping is written as `U+0073 U+0073`. `null` stands for no value. */
type Value = boolean | string | string[] | null;

export const inspect: Action = async (options, [text], flags) => {
  const codePoints = parseCharacter(text!);
  const version = chosenVersion(options, flags.text("unicode"));
  const project = await projectToRead(options);
  const asked = flags.list("property");
  const tables =
    asked.length > 0
      ? await Promise.all(asked.map((name) => project.property(version, name)))
      : await usualProperties(project, version);

  const characters = codePoints.map((codePoint) => ({
    codePoint: `U+${toHex(codePoint)}`,
    character: String.fromCodePoint(codePoint),
    properties: Object.fromEntries(tables.map((table) => [table.json.property, valueAt(table, codePoint)])),
  }));
  const showsAll = flags.has("all") || asked.length > 0;
  const lines = characters.flatMap(({ codePoint, character, properties }, index) => {
    const shown = Object.entries(properties).filter(([, value]) => showsAll || (value !== false && value !== null));
    // A control character would act on the terminal.
    const glyph = /[\p{C}\p{Z}]/u.test(character) ? "" : ` ${character}`;
    const rows = shown.map(([name, value]) => [`  ${name}`, format(value)]);
    return [...(index > 0 ? [""] : []), `${codePoint}${glyph} in Unicode ${version}`, ...columns(rows)];
  });
  return { data: { version, characters }, lines };
};

/** One code point, or all those of one character as a reader sees it. */
function parseCharacter(text: string): number[] {
  const hex = /^(?:U\+|0x)([\da-f]+)$/i.exec(text)?.[1];
  if (hex && parseInt(hex, 16) > LAST_CODE_POINT) throw new UsageError(`${text} is past the last code point, U+10FFFF`);
  if (hex) return [parseInt(hex, 16)];
  if ([...new Intl.Segmenter().segment(text)].length === 1) return [...text].map((part) => part.codePointAt(0)!);
  const example = /^[\da-f]{2,6}$/i.test(text) ? toHex(parseInt(text, 16)) : "00E9";
  throw new UsageError(`${JSON.stringify(text)} is not one character. Write a code point as U+${example}.`);
}

/** Those of code points that the sources have. Unihan and the emoji sequences are left out, as they may cost a download. */
async function usualProperties(project: Project, version: string): Promise<Property[]> {
  const names = (await listProperties(project, version))
    .filter(({ name, kind, route }) => route || !(name.startsWith("k") || kind === "strings" || kind === "sequences"))
    .map(({ name }) => name);
  const progress = showProgress("Reading", "property");
  const tables: Property[] = [];
  const uncached: string[] = [];
  try {
    for (const [index, name] of names.entries()) {
      progress.update(index + 1, names.length);
      const table = await project.propertyIfPresent(version, name).catch((error: Error) => {
        if ((error.cause as Error | undefined)?.name !== "OfflineError") throw error;
        uncached.push(name);
      });
      if (table) tables.push(table);
    }
  } finally {
    progress.end();
  }
  if (uncached.length > 0)
    warn(`Offline, ${uncached.length} properties whose files are not at hand are left out. Pass --online for them.`);
  return tables.toSorted((a, b) => Number(b.json.property === "Name") - Number(a.json.property === "Name"));
}

function valueAt({ json, kind }: Property, codePoint: number): Value {
  const run = runsOf(json).find(({ first, last }) => first <= codePoint && codePoint <= last);
  const value = run?.value ?? defaultOf(json);
  if (kind === "binary" || kind === "strings") return value === "Y";
  if (value === undefined || value === NONE || (kind === "rational" && value === "NaN")) return null;
  if (kind === "name") return String(value).replace(/(?<=-)\*$/, toHex(codePoint));
  if (kind !== "point-map" && kind !== "string-map") return value;
  return [value === SELF ? toHex(codePoint) : value]
    .flat()
    .map((hex) => `U+${hex}`)
    .join(" ");
}

function format(value: Value): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return value === null ? NONE : [value].flat().join(", ") || "<empty>";
}
