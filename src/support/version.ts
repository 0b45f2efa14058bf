/** The full spelling of a Unicode version: `16` and `16.0` give `16.0.0`. `undefined` for anything else than numbers. */
export function normalizeVersion(text: string): string | undefined {
  if (!/^(?:0|[1-9]\d{0,8})(?:\.(?:0|[1-9]\d{0,8})){0,2}$/.test(text)) return undefined;
  return [...String(text).split("."), "0", "0"].slice(0, 3).join(".");
}

/** As `normalizeVersion`, but throws for what is no version. */
export function fullVersion(text: string): string {
  const version = normalizeVersion(text);
  if (!version) throw new TypeError(`${JSON.stringify(text)} is no Unicode version; write it like "16.0.0"`);
  return version;
}

/** Orders versions from old to new, for `sort`. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [a.split("."), b.split(".")];
  for (let part = 0; part < 3; part++) {
    const difference = Number(left[part] ?? 0) - Number(right[part] ?? 0);
    if (difference) return difference;
  }
  return 0;
}

/** The ways to write a version: `16.0.0`, `16.0` and `16`. */
export function spellingsOf(version: string): string[] {
  return version.endsWith(".0") ? [version, ...spellingsOf(version.slice(0, -2))] : [version];
}
