import { type CharSet, charSet, complement } from "../../codegen/regex/char-set.ts";
import type { RegexData } from "../../codegen/regex/compile.ts";
import { didYouMean } from "../../support/suggest.ts";
import { AbsentError } from "../../support/errors.ts";
import type { Project } from "../../project/project.ts";
import type { Property } from "../../project/engine/properties.ts";
import { requireSet } from "../../ucd/tables.ts";
import { LooseIndex, looseKey } from "../../ucd/loose.ts";
import { runsOf } from "../../ucd/runs.ts";
import type { Range } from "../../ucd/runs.ts";
import { valuesOf } from "../../ucd/sets.ts";
import type { Table } from "../../ucd/sets.ts";
import { ValueAliases } from "../../ucd/values.ts";

function sequencesWith({ json }: Table, wanted: string): number[][] {
  return json.entries
    .filter(({ sequence, value }) => sequence && [value].flat().includes(wanted))
    .map(({ sequence }) => sequence!.map((hex) => parseInt(hex, 16)));
}

function valueSet(table: Table, value: string): CharSet {
  const { name, ranges } = requireSet(table, value);
  return charSet(ranges, sequencesWith(table, name));
}

/** The members of a property that is named without a value. */
function memberSet(table: Table): CharSet {
  const { json, kind } = table;
  if (kind === "binary") return valueSet(table, "Y");
  const values = valuesOf(table);
  if (kind === "strings" || values.every((value) => value === "Y")) {
    const ranges = runsOf(json).map(({ first, last }): Range => [first, last]);
    return charSet(ranges, sequencesWith(table, "Y"));
  }
  // This throws for a property that has no sets at all.
  const example = requireSet(table, values[0]!).name;
  throw new Error(`${json.property} is not binary, so it needs a value, as in \\p{${json.property}=${example}}.`);
}

/** What the names in `\p{…}` mean in one version. Each property that is read goes into `used`. */
export function regexData(project: Project, version: string, used: Set<Property>): RegexData {
  const read = async (name: string): Promise<Property> => {
    const property = await project.property(version, name);
    used.add(property);
    return property;
  };

  // JavaScript's meanings come first: matched loosely, Sc, Cf and LC are names of properties too.
  const lone = async (name: string): Promise<CharSet> => {
    const key = looseKey(name);
    if (key === "any") return complement(charSet([]));
    if (key === "ascii") return charSet([[0, 0x7f]]);
    if (key === "assigned") return complement(valueSet(await read("General_Category"), "Cn"));
    const categories = new ValueAliases("General_Category", { version });
    const category = categories.find(name);
    if (category) return valueSet(await read("General_Category"), category.short);

    // Asked for as a property, Katakana would be looked for in Unihan, which is a download.
    const script = new ValueAliases("Script", { version }).find(name);
    if (script && !new LooseIndex(await project.propertyNames(version), (known) => [known]).find(name)) {
      throw new Error(`${name} is a script, not a property. Write \\p{Script=${script.long}}.`);
    }
    try {
      return memberSet(await read(name));
    } catch (error) {
      const near = didYouMean(name, ["Any", "ASCII", "Assigned", ...categories.all.map(({ long }) => long)]);
      if (!near || !(error instanceof AbsentError) || !error.message.includes(`no property "${name}".`)) throw error;
      throw new Error(`Unicode ${version} has no property "${name}".${near}`, { cause: error });
    }
  };

  return {
    property: async (name, value) => (value === undefined ? lone(name) : valueSet(await read(name), value)),
    simpleCaseFolding: async () => (await read("Simple_Case_Folding")).json,
  };
}
