import { findPropertyNames, type VersionAliases } from "../../ucd/aliases.ts";
import { specOf } from "../../ucd/catalogue.ts";
import { ValueAliases } from "../../ucd/values.ts";
import type { Shape } from "./bodies.ts";

/**
 * The fields of Unihan (UAX #38) from 15.0 to 18.0, and of the files like it. The alias files name only a few,
 * and the files that name them all are large downloads.
 */
export const FIELDS: readonly string[] = `
  AccountingNumeric AlternateTotalStrokes BigFive CCCII CNS1986 CNS1992 Cangjie Cantonese CheungBauer CheungBauerIndex
  CihaiT CompatibilityVariant Cowles DaeJaweon Definition EACC Fanqie Fenn FennIndex FourCornerCode Frequency GB0 GB1
  GB3 GB5 GB7 GB8 GSR GradeLevel HDZRadBreak HKGlyph HKSCS HanYu Hangul HanyuPinlu HanyuPinyin IBMJapan IICore
  IRGDaeJaweon IRGDaiKanwaZiten IRGHanyuDaZidian IRGKangXi IRG_GSource IRG_HSource IRG_JSource IRG_KPSource IRG_KSource
  IRG_MSource IRG_SSource IRG_TSource IRG_UKSource IRG_USource IRG_VSource JIS0213 Ja Japanese JapaneseKun JapaneseOn
  JinmeiyoKanji Jis0 Jis1 JoyoKanji KPS0 KPS1 KSC0 KSC1 KangXi Karlgren Korean KoreanEducationHanja KoreanName Lau
  MainlandTelegraph Mandarin Matthews MeyerWempe MojiJoho Morohashi Nelson OtherNumeric Phonetic PrimaryNumeric
  PseudoGB1 RSAdobe_Japan1_6 RSKangXi RSUnicode SBGY SMSZD2003Index SMSZD2003Readings SemanticVariant SimplifiedVariant
  SpecializedSemanticVariant SpoofingVariant Strange TGH TGHZ2013 TaiwanTelegraph Tang TayNumeric TotalStrokes
  TraditionalVariant UnihanCore2020 Vietnamese VietnameseNumeric XHC1983 Xerox ZVariant Zhuang ZhuangNumeric
  EH_AltSeq EH_Cat EH_Core EH_Desc EH_FVal EH_Func EH_HG EH_IFAO EH_JSesh EH_NoMirror EH_NoRotate EH_UniK
  RSTUnicode TGT_MergedSrc TGT_Numeric TGT_RSUnicode NSHU_DubenSrc NSHU_Reading Reading Src_NushuDuben
  JURC_NCReading JURC_Numeric JURC_RSUnicode JURC_Src SEAL_CCZSrc SEAL_DYCSrc SEAL_MCJK SEAL_QJZSrc SEAL_Rad SEAL_THXSrc`
  .trim()
  .split(/\s+/)
  .map((name) => `k${name}`);

const WITH_LISTS = ["Special_Casing", "Standardized_Variants"];

/** What the catalogue and the alias files say of a property, without its data. */
export function describeBuiltin(name: string, aliases: VersionAliases): Shape | undefined {
  const spec = specOf(findPropertyNames(name, aliases)?.builtinName);
  if (!spec) return name.startsWith("k") ? { kind: "text" } : undefined;
  const { kind, fallback } = spec;
  const named =
    kind === "enumerated" || kind === "integer" || spec.values ? new ValueAliases(spec.name, aliases) : undefined;
  const values = spec.values && named?.complete ? named.all.map(({ long }) => long) : undefined;
  return { kind, fallback, hasLists: spec.list ?? WITH_LISTS.includes(spec.name), values, aliases: named };
}

/** Whether a property's data makes its types, or the names of its sets, more exact. */
export function needsData({ kind }: Shape): boolean {
  return kind === "enumerated" || kind === "integer" || kind === "rational" || kind === "aliases";
}
