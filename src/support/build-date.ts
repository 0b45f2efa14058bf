/** The date in what a build emits: `SOURCE_DATE_EPOCH`, else the Unix epoch. */
export function buildDate(): Date {
  const seconds = process.env.SOURCE_DATE_EPOCH?.trim() || "0";
  const date = new Date(Number(seconds) * 1000);
  if (!/^\d+$/.test(seconds) || Number.isNaN(date.getTime()))
    throw new Error(`SOURCE_DATE_EPOCH must be a number of seconds, not "${seconds}"`);
  return date;
}
