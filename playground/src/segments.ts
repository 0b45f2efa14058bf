import * as graphemes from "virtual:ucd/16.0.0/text/graphemes";
import * as lines from "virtual:ucd/16.0.0/text/lines";
import * as sentences from "virtual:ucd/16.0.0/text/sentences";
import * as words from "virtual:ucd/16.0.0/text/words";
import { byId, element } from "./dom.ts";

/** More would stall the browser on a pasted book. */
const MOST_SHOWN = 500;

interface Segment {
  segment: string;
  isWordLike?: boolean;
}

const KINDS: Record<string, { count(text: string): number; segments(text: string): Iterable<Segment> }> = {
  Graphemes: graphemes,
  Words: words,
  Sentences: sentences,
  "Line breaks": lines,
};

function chipsOf(segments: Iterable<Segment>): (HTMLElement | string)[] {
  const chips: HTMLElement[] = [];
  for (const { segment, isWordLike = true } of segments) {
    if (chips.length === MOST_SHOWN) return [...chips, "…"];
    chips.push(element("bdi", { className: isWordLike ? "" : "gap" }, segment.replace(/\r\n?|\n/g, "↵")));
  }
  return chips;
}

export function showSegments(text: string): void {
  byId("segments").replaceChildren(
    ...Object.entries(KINDS).flatMap(([title, { count, segments }]) => [
      element("dt", {}, title, " ", element("small", {}, count(text).toLocaleString("en"))),
      element("dd", {}, ...chipsOf(segments(text))),
    ]),
  );
}
