import hazards from "virtual:ucd/16.0.0/Text_Hazard";
import { spaced } from "./describe.ts";
import { setUpDetails } from "./details.ts";
import { byId, fillTerms } from "./dom.ts";
import { showList } from "./list.ts";
import { search } from "./search.ts";
import { showSegments } from "./segments.ts";
import { showWrapped } from "./wrap.ts";

const text = byId<HTMLTextAreaElement>("text");
const query = byId<HTMLInputElement>("search");
const columns = byId<HTMLInputElement>("columns");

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

const rewrap = (): void => showWrapped(text.value, columns.valueAsNumber);

function showText(): void {
  query.value = "";
  showSegments(text.value);
  rewrap();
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
columns.oninput = rewrap;
text.value ||= "Ole\u0301\u00A0! It's well-known: $3.50 (net). नमस्ते 👩🏽‍🚀🇳🇴 今日は「晴れ」です。";
showText();
