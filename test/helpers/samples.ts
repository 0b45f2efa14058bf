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

/** A few members of each emoji sequence property, whose files are not embedded. */
export const EMOJI_FILES = {
  "emoji/emoji-sequences.txt": `231A..231B ; Basic_Emoji ; watch
00A9 FE0F ; Basic_Emoji ; copyright
1F468 ; Basic_Emoji ; man
0023 FE0F 20E3 ; Emoji_Keycap_Sequence ; keycap
1F1E9 1F1EA ; RGI_Emoji_Flag_Sequence ; flag
1F3F4 E0067 E0062 E0077 E006C E0073 E007F ; RGI_Emoji_Tag_Sequence ; flag
1F468 1F3FB ; RGI_Emoji_Modifier_Sequence ; man
`,
  "emoji/emoji-zwj-sequences.txt": "1F468 200D 1F466 ; RGI_Emoji_ZWJ_Sequence ; family\n",
};

/** A few rows of the files of UTS #39, UTS #46 and emoji-test.txt, which are not embedded either. */
export const ADD_ON_FILES = {
  "security/IdentifierStatus.txt": "# @missing: 0000..10FFFF; Restricted\n0061..007A ; Allowed\n",
  "security/IdentifierType.txt": `# @missing: 0000..10FFFF; Not_Character
0061..007A ; Recommended
0180 ; Technical
018D ; Technical Obsolete
`,
  "security/confusables.txt": "0430 ;\t0061 ;\tMA\t# a\n006D ;\t0072 006E ;\tMA\t# m\n0031 ;\t006C ;\tMA\n",
  "idna/IdnaMappingTable.txt": `0000..002C ; valid ; ; NV8
0041 ; mapped ; 0061
0061..007A ; valid
00AD ; ignored
00DF ; deviation ; 0073 0073
200C..200D ; deviation ;
2000..200A ; mapped ; 0020
E000..10FFFF ; disallowed
`,
  "emoji/emoji-test.txt": `1F600 ; fully-qualified
263A FE0F ; fully-qualified
263A ; unqualified
1F636 200D 1F32B ; minimally-qualified
1F3FB ; component
`,
};
