import { spellingsOf } from "../../support/version.ts";
import { builtinProperties, namesOf } from "../../ucd/aliases.ts";
import { EMBEDDED_VERSION } from "../../ucd/embedded.ts";
import { ALIASES_BODY, setBody, URL_BODY, versionBody } from "./bodies.ts";
import { describeBuiltin, FIELDS, needsData } from "./builtin.ts";
import { DeclarationFile, urlQueries } from "./file.ts";
import { BINARY_SETS, type PropertyTypes, typesOf } from "./property.ts";

const HEADER = [
  "// Types for the built-in modules of vite-plugin-ucd. See docs/types.md.",
  "// Every name is a pattern, so that the exact names which the option `dts` writes win over it.",
];

const ANY = "virtual:ucd/*";
/** Their sets would be two fifths of all declarations. */
const MANY_SETS = ["Script", "Script_Extensions", "Block"];

/**
 * The text of client.d.ts. `algorithms` has the body of each text module, by name. `read` gives the types of a property
 * of the embedded version, if that has it.
 */
export async function clientDeclarations(
  released: readonly string[],
  algorithms: ReadonlyMap<string, readonly string[]>,
  read: (name: string) => Promise<PropertyTypes | undefined>,
): Promise<string> {
  const file = new DeclarationFile(HEADER);
  const short = released.flatMap((version) => spellingsOf(version).slice(1));
  file.add(
    [
      "virtual:ucd/*.0.0",
      ...[...released, ...short].filter((each) => !each.endsWith(".0.0")).map((each) => `virtual:*ucd/${each}`),
    ],
    versionBody("string"),
  );
  // Every declaration costs `tsc` time, so an ending that many properties share is declared once, for any name.
  file.add(
    urlQueries().map((query) => ANY + query),
    URL_BODY,
  );
  file.addNamed([ANY], BINARY_SETS, setBody("binary"));
  for (const [name, body] of algorithms) file.add([`${ANY}/text/${name}`], body);

  // Of the patterns that match an id, TypeScript takes the one with the most before its star. A bare `*` for the
  // version would also match `16.0.0/Script`, and make a property of `16.0.0/Script/Math`.
  const major = parseInt(EMBEDDED_VERSION);
  const embedded = [`virtual:ucd/${major}*.0`, `virtual:ucd/*${major}`];
  const later = short.filter((each) => !each.includes(".") && Number(each) > major);
  const others = [".0", ".1", ...later].map((ending) => `virtual:ucd/*${ending}`);
  file.addNamed([...others, ...embedded.slice(1)], ["aliases"], ALIASES_BODY);

  for (const name of new Set([...builtinProperties().items.map(([, long]) => long), ...FIELDS])) {
    const names = namesOf(name, { version: EMBEDDED_VERSION });
    const { values, ...shape } = describeBuiltin(name, { version: EMBEDDED_VERSION })!;
    const general = { ...typesOf(shape), names };
    const table = needsData(shape) && !values ? await read(name) : undefined;
    const exact = { ...general, ...table };
    const sets = shape.kind === "binary" ? [] : exact.sets;
    const isShared = (set: string): boolean => MANY_SETS.includes(name) && !builtinProperties().find(set);
    file.addNamed([ANY], sets.filter(isShared), exact.setBody);
    file.addSets(
      [ANY],
      exact,
      sets.filter((set) => !isShared(set)),
    );
    // No set takes a query, so here the star can stand for any version.
    file.addSpellings([ANY], general);
    if (table) file.addSpellings([`virtual:ucd/${major}*`], exact);
    // The catalogue lists the values of a few properties, for versions whose data is not embedded too.
    for (const version of values ? released : []) {
      const listed = describeBuiltin(name, { version })!;
      if (!listed.values) continue;
      const bases = [`virtual:ucd/${spellingsOf(version).at(-1)}*`];
      file.addProperty(bases, { ...typesOf(listed), names });
      file.addSpellings(bases, { ...typesOf(listed), names });
    }
    // No value is named like a field, so these can do with one pattern.
    if (FIELDS.includes(name)) {
      file.addProperty([ANY], general);
      continue;
    }
    file.addProperty(others, general);
    file.addProperty(table ? embedded : embedded.slice(1), exact);
  }
  return String(file);
}
