export const LINE_BREAK = `# LineBreak-16.0.0.txt
# A small sample, made up for tests: © nobody
#
# @missing: 0000..10FFFF; XX
# @missing: 20A0..20CF; Prefix_Numeric
000A       ; LF # line feed
0041..005A ; AL # letters
00A0       ; GL
4E00..9FFF ; ID
1F02C      ; ID
`;

/** A row of UnicodeData.txt for a letter, with `changes` by field number. */
export function unicodeDataRow(codePoint, name, changes = {}) {
  return Object.assign([codePoint, name, "Lo", "0", "L", "", "", "", "", "N", "", "", "", "", ""], changes).join(";");
}

/** A source that holds `files`, by their path below `ucd/`, for any version. */
export function memorySource(files, id = "memory") {
  const describe = (version, path) => {
    const segments = ["ucd", ...path.split("/")];
    return {
      version,
      path: segments.join("/"),
      name: segments.at(-1),
      dir: segments.at(-2),
      ext: path.slice(path.lastIndexOf(".")),
    };
  };
  return {
    id,
    backend: {
      listFiles: async (version) => Object.keys(files).map((path) => describe(version, path)),
      readFile: async (file) => files[file.path.slice(4)],
    },
  };
}

export async function collect(rows) {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
}
