// Prints the nanoseconds a code point of the fastest pass over the text, and how many results matched.
import { pathToFileURL } from "node:url";
import { CODE_POINTS } from "./text.mjs";

const MILLISECONDS = 100;

const { scan, expected } = await import(pathToFileURL(process.argv[2]));
const wanted = expected(CODE_POINTS[1]);
let fastest = Infinity;
// The first pass may decode data.
let matches = scan(CODE_POINTS, ...wanted);
for (const end = performance.now() + MILLISECONDS; performance.now() < end;) {
  const start = performance.now();
  matches = scan(CODE_POINTS, ...wanted);
  fastest = Math.min(fastest, performance.now() - start);
}
console.log(JSON.stringify({ time: (fastest * 1e6) / CODE_POINTS.length, matches }));
