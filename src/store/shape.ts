// Checks the JSON of the lock. Every build reads that, and zod's object schemas would add 4 ms to each.

export interface Problem {
  path: (string | number)[];
  message: string;
  /** As zod names them. */
  code: "custom" | "invalid_type" | "invalid_key";
}

/** Gives `given` without the fields that it doesn't know, which is a `Value` if it added no problem. */
export type Shape<Value> = (given: unknown, path: Problem["path"], problems: Problem[]) => Value;

const isObject = (given: unknown): given is Record<string, unknown> =>
  typeof given === "object" && given !== null && !Array.isArray(given);

export function valueThat<Value>(message: string, fits: (given: unknown) => boolean): Shape<Value> {
  return (given, path, problems) => {
    if (!fits(given)) problems.push({ path, message, code: "custom" });
    return given as Value;
  };
}

export function optional<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (given, path, problems) => (given === undefined ? undefined : shape(given, path, problems));
}

function container<Given, Value>(
  message: string,
  is: (given: unknown) => given is Given,
  read: (given: Given, path: Problem["path"], problems: Problem[]) => unknown,
): Shape<Value> {
  return (given, path, problems) => {
    if (is(given)) return read(given, path, problems) as Value;
    problems.push({ path, message, code: "invalid_type" });
    return given as Value;
  };
}

export function listOf<Item>(item: Shape<Item>): Shape<Item[]> {
  return container("must be a list", Array.isArray, (given, path, problems) =>
    Array.from(given, (each, index) => item(each, [...path, index], problems)),
  );
}

export function objectOf<Value>(fields: { [Key in keyof Value]-?: Shape<Value[Key]> }): Shape<Value> {
  return container("must be an object", isObject, (given, path, problems) => {
    const read = Object.entries<Shape<unknown>>(fields).map(
      ([key, field]) => [key, field(given[key], [...path, key], problems)] as const,
    );
    return Object.fromEntries(read.filter(([key]) => key in given));
  });
}

export function recordOf<Value>(
  value: Shape<Value>,
  message = "must be an object",
  isKey: (key: string) => boolean = () => true,
): Shape<Record<string, Value>> {
  return container(message, isObject, (given, path, problems) => {
    const entries = Object.entries(given).filter(([key]) => key !== "__proto__");
    const read = entries.map(([key, each]) => {
      if (isKey(key)) return [key, value(each, [...path, key], problems)];
      problems.push({ path: [...path, key], message, code: "invalid_key" });
      return [key, each];
    });
    return Object.fromEntries(read);
  });
}
