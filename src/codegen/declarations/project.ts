import { compareVersions, spellingsOf } from "../../support/version.ts";
import { OLDEST_RULES } from "../../algorithms/catalogue.ts";
import { looseKey } from "../../ucd/loose.ts";
import { routeBody, UNKNOWN_PROPERTY_BODY, versionBody } from "./bodies.ts";
import { dataType } from "./data-type.ts";
import { DeclarationFile, type DeclaredProperty } from "./file.ts";
import { quote } from "./type-text.ts";

/** What a project can import of one version. */
export interface VersionContents {
  version: string;
  /** Where two have one name, the first wins. */
  properties: DeclaredProperty[];
  /** The names of the user's properties whose routes couldn't be run. */
  unknown: string[];
  /** No outputs where a route couldn't be run. */
  routes: { id: string; outputs: unknown[] }[];
}

/** The first line of the file, by which it is known to be the plugin's. */
export const MARK = "// Written by vite-plugin-ucd for its option `dts`.";

/** The text of the file that the option `dts` names. */
export function projectDeclarations(contents: readonly VersionContents[]): string {
  const file = new DeclarationFile([`${MARK} Edits are overwritten.`, "/* eslint-disable */"]);
  for (const { version, properties, unknown, routes } of contents) {
    const bases = spellingsOf(version).map((spelling) => `virtual:ucd/${spelling}`);
    // There are thousands of sets, so one pattern stands for all spellings of their version.
    const pattern = `${bases.at(-1)}*`;
    file.add(bases, versionBody(quote(version)));
    for (const { id, outputs } of routes)
      file.addNamed(
        bases.map((base) => `${base}/routes`),
        [id],
        routeBody(dataType(outputs)),
      );
    file.addNamed(bases, unknown, UNKNOWN_PROPERTY_BODY);
    file.addUrls(pattern, { names: unknown, kind: "text" });
    for (const property of properties) {
      file.addProperty(bases, property);
      file.addSpellings(bases, property);
      file.addUrls(pattern, property);
      file.addSets(pattern, property);
    }
    const hasOwnText = [...unknown, ...properties.flatMap(({ names }) => names)].map(looseKey).includes("text");
    if (!hasOwnText && compareVersions(version, OLDEST_RULES) >= 0) file.addText(pattern);
  }
  return String(file);
}
