import { UsageError } from "./output.ts";

/** The options of a command line. cac makes a number of what looks like one, and an array of what is repeated. */
export class Flags {
  readonly #values: Record<string, unknown>;

  constructor(values: Record<string, unknown>) {
    this.#values = values;
  }

  has(name: string): boolean {
    return [this.#values[name]].flat().at(-1) === true;
  }

  list(name: string): string[] {
    const values = [this.#values[name] ?? []].flat();
    if (values.some((value) => typeof value === "boolean")) throw new UsageError(`--${name} needs a value`);
    return values.map(String);
  }

  text(name: string): string | undefined {
    return this.list(name).at(-1);
  }

  count(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (!/^[1-9]\d{0,8}$/.test(text)) throw new UsageError(`--${name} takes a whole number, 1 or more, not "${text}"`);
    return Number(text);
  }
}
