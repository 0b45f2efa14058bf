import { get as categoryOf } from "virtual:ucd/16.0.0/General_Category?values=long";
import { get as scriptOf } from "virtual:ucd/16.0.0/Script";
import { get as hazardOf } from "virtual:ucd/16.0.0/Text_Hazard";
import { codeOf, glyphOf, labelOf, spaced } from "./describe.ts";
import { showDetails } from "./details.ts";
import { byId, element } from "./dom.ts";

/** Rows are made a page at a time, so that a pasted book doesn't stall the browser. */
const PAGE = 200;

const list = byId("list");
const more = byId("more");
let codePoints: readonly number[] = [];
let selected = 0;

function rowOf(codePoint: number, index: number): HTMLElement {
  const hazard = hazardOf(codePoint);
  const facts = [codeOf(codePoint), spaced(categoryOf(codePoint)), spaced(scriptOf(codePoint))];
  return element(
    "div",
    { role: "option", ariaSelected: "false", tabIndex: -1, onfocus: () => select(index) },
    element("span", { className: "glyph", ariaHidden: "true" }, glyphOf(codePoint)),
    element("span", {}, element("b", {}, labelOf(codePoint)), element("small", {}, facts.join(" · "))),
    hazard === "None" ? "" : element("mark", {}, spaced(hazard)),
  );
}

/** Only the selected row is a tab stop; the arrow keys move among the rows. */
function select(index: number): void {
  Object.assign(list.children[selected] ?? {}, { ariaSelected: "false", tabIndex: -1 });
  Object.assign(list.children[index] ?? {}, { ariaSelected: "true", tabIndex: 0 });
  selected = index;
  showDetails(codePoints[index]);
}

function addPage(): void {
  const start = list.children.length;
  list.append(...codePoints.slice(start, start + PAGE).map((codePoint, offset) => rowOf(codePoint, start + offset)));
  more.hidden = list.children.length === codePoints.length;
}

function focusRow(index: number): void {
  if (index === list.children.length) addPage();
  (list.children[index] as HTMLElement | undefined)?.focus();
}

export function showList(points: readonly number[], status: string): void {
  codePoints = points;
  byId("status").textContent = status;
  list.replaceChildren();
  addPage();
  select(0);
}

more.onclick = () => focusRow(list.children.length);
list.onkeydown = (event) => {
  const target = { ArrowDown: selected + 1, ArrowUp: selected - 1, Home: 0, End: list.children.length - 1 }[event.key];
  if (target === undefined) return;
  event.preventDefault();
  focusRow(target);
};
