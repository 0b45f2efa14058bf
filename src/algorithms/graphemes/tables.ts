import { defineTables } from "../define.ts";
import { compileMachine } from "../segmentation/compile.ts";
import { RULE_VERSIONS } from "../segmentation/rule.ts";
import { graphemes } from "./rules.ts";

export const { packed } = defineTables({
  ...RULE_VERSIONS,
  rules: graphemes.rules,
  properties: ["Grapheme_Cluster_Break", "Indic_Conjunct_Break", "Extended_Pictographic"],
  make: (properties, version) => compileMachine(graphemes, properties, version),
});
