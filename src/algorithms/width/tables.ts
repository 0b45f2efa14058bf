import { defineTables } from "../define.ts";
import { graphemes } from "../graphemes/rules.ts";
import { compileMachine } from "../segmentation/compile.ts";
import { RULE_VERSIONS } from "../segmentation/rule.ts";
import { columnMachine } from "./columns.ts";
import { width } from "./rules.ts";

export const { packed } = defineTables({
  ...RULE_VERSIONS,
  rules: graphemes.rules,
  properties: [
    "Grapheme_Cluster_Break",
    "Indic_Conjunct_Break",
    "Extended_Pictographic",
    "General_Category",
    "East_Asian_Width",
    "Default_Ignorable_Code_Point",
    "Prepended_Concatenation_Mark",
    "Emoji",
    "Emoji_Presentation",
    "Emoji_Modifier",
    "Emoji_Modifier_Base",
  ],
  make: (properties, version) =>
    compileMachine({ ...width, rules: graphemes.rules }, properties, version, columnMachine),
});
