import { defineTables } from "../define.ts";
import { compileMachine } from "../segmentation/compile.ts";
import { RULE_VERSIONS } from "../segmentation/rule.ts";
import { sentences } from "./rules.ts";

export const { packed } = defineTables({
  ...RULE_VERSIONS,
  rules: sentences.rules,
  properties: ["Sentence_Break"],
  make: (properties, version) => compileMachine(sentences, properties, version),
});
