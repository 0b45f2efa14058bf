// Says what the app's tables give for the text. Then it answers each message with the nanoseconds a code point of the
// fastest pass over the text in a short turn.
import { pathToFileURL } from "node:url";
import { CODE_POINTS } from "../text.mjs";

const TURN_MILLISECONDS = 2;

const { scan, resultsOf } = await import(pathToFileURL(process.argv[2]));
const results = resultsOf([...new Set(CODE_POINTS)]);

/** The loop compares with a rare result, so that what is timed is no mispredicted branch of its own. */
function rarest(values) {
  const count = (value) => values.filter((other) => other === value).length;
  return values.reduce((best, value) => (count(value) < count(best) ? value : best));
}

const wanted = results.map(rarest);

function takeTurn(milliseconds) {
  let fastest = Infinity;
  for (const end = performance.now() + milliseconds; fastest === Infinity || performance.now() < end;) {
    const start = performance.now();
    scan(...wanted);
    fastest = Math.min(fastest, performance.now() - start);
  }
  return (fastest * 1e6) / CODE_POINTS.length;
}

takeTurn(50);
process.on("message", () => process.send(takeTurn(TURN_MILLISECONDS)));
process.send(JSON.stringify(results));
