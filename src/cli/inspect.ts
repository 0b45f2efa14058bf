import { showProgress } from "../fs/progress.ts";
import { commonAmong } from "../modules/matching.ts";
import { isOffline } from "../support/offline.ts";
import type { Project } from "../project/project.ts";
import type { Property } from "../project/engine/properties.ts";
import { LAST_CODE_POINT, toHex } from "../ucd/runs.ts";
import type { Action } from "./action.ts";
import { columns, UsageError, warn } from "./output.ts";
import { chosenVersion, listProperties, projectToRead } from "./properties.ts";
import { glyphOf, readerOf, valueText } from "./values.ts";

export const inspect: Action = async (options, [text], flags) => {
  const codePoints = parseCharacter(text!);
  const version = chosenVersion(options, flags.text("unicode"));
  const project = await projectToRead(options);
  const asked = flags.list("property");
  const tables =
    asked.length > 0
      ? await Promise.all(asked.map((name) => project.property(version, name)))
      : await usualProperties(project, version);

  const readers = tables.map((table) => [table.json.property, readerOf(table)] as const);
  const characters = codePoints.map((codePoint) => ({
    codePoint: `U+${toHex(codePoint)}`,
    character: String.fromCodePoint(codePoint),
    properties: Object.fromEntries(readers.map(([name, valueAt]) => [name, valueAt(codePoint)])),
  }));
  const showsAll = flags.has("all") || asked.length > 0;
  const lines = characters.flatMap(({ codePoint, properties }, index) => {
    const shown = Object.entries(properties).filter(([, value]) => showsAll || (value !== false && value !== null));
    const title = [codePoint, glyphOf([codePoints[index]!]), `in Unicode ${version}`].filter(Boolean).join(" ");
    const rows = shown.map(([name, value]) => [`  ${name}`, valueText(value)]);
    return [...(index > 0 ? [""] : []), title, ...columns(rows)];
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

/** Those that the sources have, and that cost no download of their own. */
async function usualProperties(project: Project, version: string): Promise<Property[]> {
  const all = (await listProperties(project, version)).map(({ name }) => name);
  const names = await commonAmong(project, version, all);
  const progress = showProgress("Reading", "property");
  const tables: Property[] = [];
  const uncached: string[] = [];
  try {
    for (const [index, name] of names.entries()) {
      progress.update(index + 1, names.length);
      const table = await project.propertyIfPresent(version, name).catch((error: unknown) => {
        if (!isOffline(error)) throw error;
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
