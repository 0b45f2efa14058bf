import { split as graphemesOf } from "virtual:ucd/16.0.0/text/graphemes";
import { segments } from "virtual:ucd/16.0.0/text/lines";
import { width } from "virtual:ucd/16.0.0/text/width";
import { byId, element } from "./dom.ts";

const MOST_LINES = 200;

/** Each line, as its pieces. Spaces may hang past the edge, and a piece that no line can hold is cut at graphemes. */
function* wrap(text: string, columns: number): Generator<string[]> {
  const visibleWidth = (piece: string): number => width(piece.trimEnd());
  let line: string[] = [];
  let used = 0;
  for (const { segment, required } of segments(text)) {
    for (const piece of visibleWidth(segment) > columns ? graphemesOf(segment) : [segment]) {
      if (used > 0 && piece.trim() && used + visibleWidth(piece) > columns) {
        yield line;
        [line, used] = [[], 0];
      }
      line.push(piece);
      used += width(piece);
    }
    if (!required) continue;
    yield line;
    [line, used] = [[], 0];
  }
  if (line.length > 0) yield line;
}

/** A piece gets the room that a terminal would give it, whatever font draws it. */
function cellsOf(piece: string): HTMLElement {
  const cells = element("span", {}, piece.replace(/[\n\v\f\r\x85\u2028\u2029]/g, ""));
  cells.style.width = `${width(piece)}ch`;
  return cells;
}

export function showWrapped(text: string, columns: number): void {
  const rows: HTMLElement[] = [];
  for (const line of wrap(text, columns)) {
    if (rows.length === MOST_LINES) {
      rows.push(element("div", {}, "…"));
      break;
    }
    rows.push(element("div", {}, ...line.map(cellsOf)));
  }
  byId("columns-shown").textContent = String(columns);
  byId("wrapped").style.width = `${columns}ch`;
  byId("wrapped").replaceChildren(...rows);
}
