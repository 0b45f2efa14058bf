// Bundlers search and replace in module text without parsing it, and again after they have printed each string in
// their own spelling, so JavaScript escapes hide nothing. Each match here is one character of such a search pattern.
const RISKY = new RegExp(
  [
    /(?<=\b(?:import|process|globalThis|global|module|exports|env|meta))\.(?=\w)/, // import.meta.env, process.env.X
    /_(?=_[A-Za-z]{2})/, // __VITE_ASSET__, __vite__, __dirname
    /(?<=\b(?:import|require|URL|Worker) *)\(/,
    /(?<=source(?:Mapping)?URL)=/,
    /<(?=\/|!--|script)/,
    /~(?=\{)(?<=!~)/, // the placeholder of a chunk's hash
    /[\u2028\u2029]/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

/** NUL and lone surrogates, as `JSON.stringify` writes them, and a key that would set an object's prototype. */
const NEEDS_JSON = /\\u(?:0000|d[89a-f])|"__proto__"/;

/** An expression without side effects that gives `value`, which may come from anywhere. */
export function literal(value: unknown): string {
  const json = JSON.stringify(value);
  const hidden = json.replace(RISKY, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  if (hidden === json && !NEEDS_JSON.test(json)) return json;
  return `/* @__PURE__ */ JSON.parse(${JSON.stringify(hidden)})`;
}
