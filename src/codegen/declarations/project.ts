import { fullVersion, spellingsOf } from "../../support/version.ts";
import { looseKey } from "../../ucd/loose.ts";
import { ALIASES_BODY, routeBody, UNKNOWN_PROPERTY_BODY, versionBody } from "./bodies.ts";
import { dataType } from "./data-type.ts";
import { DeclarationFile } from "./file.ts";
import type { DeclaredProperty } from "./property.ts";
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

/** client.d.ts, which the file builds on. */
export interface ClientTypes {
  /** The directive that refers to it. */
  reference: string;
  /** The body that it gives an id. */
  bodyOf(id: string): string | undefined;
}

/** The text of the file that the option `dts` names. It declares only what the client's types lack, or have wider. */
export function projectDeclarations(contents: readonly VersionContents[], client: ClientTypes): string {
  const isKnown = (id: string, body: string): boolean => {
    const [pattern, version] = /^virtual:ucd\/([\d.]+)\*/.exec(id) ?? [];
    const ids = pattern
      ? spellingsOf(fullVersion(version!)).map((each) => id.replace(pattern, `virtual:ucd/${each}`))
      : [id];
    return ids.every((each) => client.bodyOf(each) === body);
  };
  const header = [`${MARK} Edits are overwritten.`, "/* eslint-disable */", client.reference];
  const file = new DeclarationFile(header, isKnown);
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
    file.addUrls(pattern, { names: unknown, spelled: [] });
    for (const property of properties) {
      file.addProperty(bases, property);
      file.addSpellings(bases, property);
      file.addUrls(pattern, property);
      // A pattern can have only one star.
      file.addSets(property.sets[0] === "*" ? bases : [pattern], property, property.sets);
    }
    const names = [...unknown, ...properties.flatMap((property) => property.names)];
    if (!names.map(looseKey).includes("aliases")) file.addNamed(bases, ["aliases"], ALIASES_BODY);
  }
  return String(file);
}
