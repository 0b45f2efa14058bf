const ANY = /^/;
const FILE_WRITERS = /^(?:appendFile|writeFile|mkdir)(?:Sync)?$/;

/** Globals that give the same results in every process. */
const PURE_GLOBALS = new Set(
  `undefined NaN Infinity Object Array String Number Boolean BigInt Symbol RegExp JSON Promise Proxy Reflect Iterator
  Map Set WeakMap WeakSet ArrayBuffer DataView parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI
  decodeURIComponent Buffer TextEncoder TextDecoder URL URLSearchParams atob btoa structuredClone console queueMicrotask
  setTimeout clearTimeout setImmediate AbortController AbortSignal ReadableStream TransformStream`.split(/\s+/),
);

/** For other globals and for Node's modules, the members that bring in nothing from outside. Output is harmless. */
const PURE_MEMBERS = new Map(
  Object.entries({
    Math: /^(?!random$)./,
    process: /^(?:stdout|stderr|nextTick)$/,
    assert: ANY,
    buffer: ANY,
    crypto: /^(?:createHash|createHmac|hash)$/,
    events: ANY,
    fs: FILE_WRITERS,
    path: /^(?:basename|dirname|extname|format|isAbsolute|join|normalize|parse)$/,
    querystring: ANY,
    stream: ANY,
    string_decoder: ANY,
    timers: ANY,
    url: /^(?:URL|URLSearchParams|domainToASCII|domainToUnicode)$/,
    util: /^(?:format|inspect|isDeepStrictEqual|promisify|types|TextDecoder|TextEncoder)$/,
    zlib: ANY,
  }),
);

export function isPureGlobal(name: string, member: string | undefined): boolean {
  if (PURE_GLOBALS.has(name) || /^(?:[A-Z]\w+)?Error$|^(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array$/.test(name))
    return true;
  return (name === "Math" || name === "process") && isPureBuiltin(name, member);
}

export function isPureBuiltin(id: string, member: string | undefined): boolean {
  return PURE_MEMBERS.get(id.replace(/^node:|\/.*/g, ""))?.test(member ?? "") ?? false;
}
