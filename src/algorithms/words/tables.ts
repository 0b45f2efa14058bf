import { defineTables } from "../define.ts";
import { compileMachine } from "../segmentation/compile.ts";
import { RULE_VERSIONS } from "../segmentation/rule.ts";
import { words } from "./rules.ts";

export const { packed, flags } = defineTables({
  ...RULE_VERSIONS,
  rules: words.rules,
  properties: ["Word_Break", "Extended_Pictographic", "General_Category"],
  make: (properties, version) => compileMachine(words, properties, version),
});
