// Prints the bytes that a bundle keeps after its import and a lookup: its source, its code, its objects and its buffers.
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";

async function used() {
  // A buffer's memory is freed some time after the collection that finds it dead.
  for (let pass = 0; pass < 4; pass++) {
    await setImmediate();
    globalThis.gc();
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

async function keptBy(url) {
  const before = await used();
  (await import(url)).get(Number(process.argv[4]));
  return (await used()) - before;
}

const [url, emptyUrl] = process.argv.slice(2, 4).map((file) => pathToFileURL(file).href);
for (let copy = 0; copy < 3; copy++) await keptBy(`${emptyUrl}?${copy}`);
console.log(await keptBy(url));
