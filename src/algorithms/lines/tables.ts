import { defineTables } from "../define.ts";
import { compileMachine } from "../segmentation/compile.ts";
import { RULE_VERSIONS } from "../segmentation/rule.ts";
import { lines } from "./rules.ts";

export const { packed, flags } = defineTables({
  ...RULE_VERSIONS,
  rules: lines.rules,
  properties: ["Line_Break", "General_Category", "East_Asian_Width", "Extended_Pictographic"],
  make: (properties, version) => compileMachine(lines, properties, version),
});
