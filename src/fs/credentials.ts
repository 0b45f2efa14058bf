/** The bytes of a URL's user name or password. A `%` that starts no escape stands for itself. */
export function unescaped(part: string): Buffer {
  const text = part.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(text, "latin1");
}

/** The header's value for a URL's user name and password, if it has either. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  return username || password ? `Basic ${unescaped(`${username}:${password}`).toString("base64")}` : undefined;
}
