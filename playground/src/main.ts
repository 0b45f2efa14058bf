import hazards from "virtual:ucd/16.0.0/Text_Hazard";
import { spaced } from "./describe.ts";
import { setUpDetails } from "./details.ts";
import { byId, fillTerms } from "./dom.ts";
import { showList } from "./list.ts";
import { search } from "./search.ts";

const text = byId<HTMLTextAreaElement>("text");
const query = byId<HTMLInputElement>("search");

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

function update(): void {
  if (query.value.trim()) {
    const found = search(query.value.trim());
    return showList(found, counted(found.length, "match", "matches"));
  }
  const points = Array.from(text.value, (character) => character.codePointAt(0)!);
  const warnings = points.filter((codePoint) => hazards.get(codePoint) !== "None").length;
  showList(points, `${counted(points.length, "code point")}, ${counted(warnings, "warning")}`);
}

function showText(): void {
  query.value = "";
  update();
}

setUpDetails((codePoint) => {
  text.value += String.fromCodePoint(codePoint);
  text.focus();
  showText();
});
byId("own").ontoggle = () => {
  const rangesOf = (value: string): string[] =>
    hazards.entries.filter((entry) => entry.value === value).map((entry) => entry.range ?? entry.codePoint!);
  const values = hazards.values.filter((value) => value !== "None");
  fillTerms(
    byId("own").querySelector("dl")!,
    values.map((value) => [spaced(value), rangesOf(value).join(", ")]),
  );
};
text.oninput = showText;
query.oninput = update;
text.value ||= "ße\u0301\u00A0½Ω\u200Bक漢☃";
update();
