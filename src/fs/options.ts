import * as z from "zod/mini";
import { httpUrl } from "./request.ts";

/** A schema of zod, or of any library that follows Standard Schema, whose checks are synchronous. */
export interface OptionsSchema<Input = unknown, Output = Input> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Outcome<Output> | Promise<Outcome<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

type Outcome<Output> = { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** The checked options. `fail` makes the error from a text that names each wrong one. */
export function checkOptions<Output>(
  schema: OptionsSchema<unknown, Output>,
  options: unknown,
  fail: (problems: string) => Error,
): Output {
  const outcome = schema["~standard"].validate(options);
  if (outcome instanceof Promise) throw fail("the schema must not be asynchronous");
  if (!outcome.issues) return outcome.value;
  const problems = outcome.issues.map(({ path = [], message }) => {
    const name = path.map((step) => String(typeof step === "object" ? step.key : step)).join(".");
    return name ? `${name}: ${message}` : message;
  });
  throw fail(problems.join("; "));
}

/** An object of these options and no others. */
export function optionsObject<Shape extends z.core.$ZodShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  const names = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `there is no option "${issue.keys.join('" or "')}"; there are ${names}`
        : `expected an object with ${names}`,
  });
}

export const urlOption = (): z.ZodMiniType<string | URL, string | URL> =>
  z.custom<string | URL>((value) => httpUrl(value as string) !== undefined, "expected an http or https URL");

export function limitOptions(): Record<"maxBytes" | "timeoutMs" | "retries" | "retryDelayMs", OptionalNumber> {
  const count = z.optional(z.int("expected a whole number").check(z.nonnegative("expected 0 or more")));
  return { maxBytes: count, timeoutMs: count, retries: count, retryDelayMs: count };
}

type OptionalNumber = z.ZodMiniOptional<z.ZodMiniType<number, number>>;
