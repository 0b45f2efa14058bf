// Prints the milliseconds that a bundle's import and first lookup take.
import { pathToFileURL } from "node:url";

const [url, emptyUrl] = process.argv.slice(2, 4).map((file) => pathToFileURL(file).href);
// The first imports pay for compiling Node's own loader.
for (let copy = 0; copy < 3; copy++) await import(`${emptyUrl}?${copy}`);

const start = performance.now();
(await import(url)).get(Number(process.argv[4]));
console.log(performance.now() - start);
