import fc from "fast-check";
import { expect, test } from "vitest";
import * as fs from "vite-plugin-ucd/fs";

const encoded = (text, rounds) =>
  rounds === 0 ? text : encoded(encodeURIComponent(text).replaceAll(".", "%2e"), rounds - 1);

test.each([
  ...["/a.json", "a.json", "%2Fa.json", "b/../a.json", "/srv/a.json"].map((path) => ["/srv", path, "/srv/a.json"]),
  ...["/", ".", "", "a/.."].map((path) => ["/srv", path, "/srv"]),
  ["/a/b", "../b/f", "/a/b/f"],
  ["/a/b", "c/../../../a/b", "/a/b"],
  ["C:\\App", "..\\App\\a", "C:/App/a"],
  ["/my%20srv", "/my%20srv/a%20b", "/my%20srv/a b"],
  ["/srv", "%2Fsrv%2Fa", "/srv/a"],
  ["/srv/", "/srv2/a", "/srv/srv2/a"],
  ["/srv", "..a/100%", "/srv/..a/100%"],
  ...["src\\a.ts", "C:\\App\\src\\a.ts", "c:/app/src/a.ts"].map((path) => ["C:\\App", path, "C:/App/src/a.ts"]),
])("below %s, %j is %s", (base, path, expected) => {
  expect(fs.resolveSafePath(base, path)).toBe(expected);
});

test.each([
  ...["..", "../a", "/../a", "a/../../b", "..\\a", "/srv/../a", "../srv2/a", "../SRV/a", "../../srv/a"].map((path) => [
    "/srv",
    path,
    "PathTraversalError",
  ]),
  ...[1, 2, 10].map((rounds) => ["/srv", encoded("../a", rounds), "PathTraversalError"]),
  ...["/", ".", "C:/"].map((base) => [base, "../a", "PathTraversalError"]),
  ["../a", "../../a", "PathTraversalError"],
  ["/srv", "%FF/%2e%2e/%2e%2e/a", "PathTraversalError"],
  ["/srv", encoded("../a", 11), "FailedToDecodePathError"],
  ["C:\\App", "C:\\Other\\a", "PathTraversalError"],
  ["C:\\App", "D:\\App\\a", "WindowsDriveMismatchError"],
  ["C:\\App", "\\\\server\\share\\a", "UNCPathNotSupportedError"],
  ["\\\\server\\share", "a", "UNCPathNotSupportedError"],
  ...["a\0", "a%00", "a\nb"].map((path) => ["/srv", path, "IllegalCharacterInPathError"]),
])("below %s, %j is a %s", (base, path, name) => {
  expect(() => fs.resolveSafePath(base, path)).toThrow(expect.objectContaining({ name }));
  expect(() => fs.resolveSafePath(base, path)).toThrow(fs.PathUtilsBaseError);
});

test("no path resolves outside its base", () => {
  const pieces = fc.constantFrom(
    "..",
    ".",
    "/",
    "\\",
    "%2e",
    "%2f",
    "%5c",
    "%25",
    "2e",
    "%",
    "a",
    "srv",
    "C:",
    "App",
    " ",
  );
  fc.assert(
    fc.property(fc.constantFrom("/srv", "C:/App"), fc.array(pieces), (base, parts) => {
      let resolved;
      try {
        resolved = fs.resolveSafePath(base, parts.join(""));
      } catch (error) {
        return error instanceof fs.PathUtilsBaseError;
      }
      return `${resolved}/`.startsWith(`${base}/`) && !resolved.split(/[\\/]/).includes("..");
    }),
    { numRuns: 5000 },
  );
});

test("decodePathSafely decodes until stable", () => {
  expect(["%XY", "%2541%XY", "%C3%A4", encoded("a b", 10)].map(fs.decodePathSafely)).toEqual([
    "%XY",
    "A%XY",
    "ä",
    "a b",
  ]);
  expect(() => fs.decodePathSafely(encoded("a b", 11))).toThrow(fs.MaximumDecodingIterationsExceededError);
});

test.each([
  ["/var/log", "/var/log2/a", false],
  ["/var/log", "/var/log/a", true],
  ["/var/log/", "/var/log", true],
  ["/var/log", "/var/log/../a", false],
  ["/", "/a", true],
  [null, "/a", false],
  ["/a", undefined, false],
  ["C:\\App", "c:/app/a", true],
  ["/var/log", "/VAR/log/a", ["win32", "darwin"].includes(process.platform)],
])("isWithinBase(%j, %j) is %s", (base, path, expected) => {
  expect(fs.isWithinBase(base, path)).toBe(expected);
});

test("Windows paths", () => {
  expect(["C:\\a\\b\\", "a\\b", "/a//b"].map(fs.toUnixFormat)).toEqual(["/a/b", "/a/b", "/a/b"]);
  expect(["C:\\a", "c:/", "C:a", "/a"].map(fs.isWindowsDrivePath)).toEqual([true, true, false, false]);
  expect(["d:\\a", "/a"].map(fs.getWindowsDriveLetter)).toEqual(["D", null]);
  expect(["C:\\a\\b", "d:/", "C:a", "/a"].map(fs.stripDriveLetter)).toEqual(["\\a\\b", "/", "C:a", "/a"]);
});

test("UNC paths are told from others, and refused", () => {
  for (const path of ["\\\\host\\share", "//host/share/a"]) {
    expect(fs.isUNCPath(path)).toBe(true);
    for (const call of [fs.assertNotUNCPath, fs.stripDriveLetter]) {
      expect(() => call(path)).toThrow(fs.UNCPathNotSupportedError);
    }
  }
  for (const path of ["", "/a/b", "//", "C:\\a"]) {
    expect([fs.isUNCPath(path), fs.assertNotUNCPath(path)]).toEqual([false, undefined]);
  }
});

test("the platform's name, and whether case matters there, are values", () => {
  expect(fs.osPlatform).toBe(process.platform);
  expect(fs.isCaseSensitive).toBe(!fs.isWithinBase("/a", "/A"));
});
