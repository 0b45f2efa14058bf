// `npm start` runs this in Node, from the same built chunks that the page loads.
import { get as lineBreak } from "virtual:ucd/16.0.0/Line_Break";
import { get as script } from "virtual:ucd/16.0.0/Script";
import { get as hazard } from "virtual:ucd/16.0.0/Text_Hazard";
import { codeOf, labelOf } from "./describe.ts";

const rows = [0x41, 0x3a9, 0x200b, 0xac01, 0x1f389].map((codePoint) => [
  codeOf(codePoint),
  {
    Name: labelOf(codePoint),
    Script: script(codePoint),
    Line_Break: lineBreak(codePoint),
    Text_Hazard: hazard(codePoint),
  },
]);
console.table(Object.fromEntries(rows));
