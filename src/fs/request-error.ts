/** A request that failed. The message has the URL, the cause and what to do next. */
export class RequestError extends Error {
  override name = "RequestError";
  /** Without credentials. */
  readonly url: string;
  /** The HTTP status, if that is what was wrong. */
  readonly status: number | undefined;

  constructor(url: string | URL, problem: string, advice: string, options: { status?: number; cause?: unknown } = {}) {
    super(`Could not fetch ${displayUrl(url)}: ${problem}. ${advice}`, options);
    this.url = displayUrl(url);
    this.status = options.status;
  }
}

/** `url` without its user name, password and the values of its query, any of which may be a secret. */
export function displayUrl(url: string | URL): string {
  const text = URL.canParse(String(url)) ? new URL(url).href : String(url);
  return text.replace(/^([^/]*\/\/)?[^/]*@/, "$1").replace(/([?&][^=&]*=)[^&]*/g, "$1…");
}

/** The error for a reply whose status the caller can't use. */
export function statusError(reply: { status: number; url: string; body: Uint8Array }, attempts = 1): RequestError {
  const { status, url, body } = reply;
  const said = serverMessage(body);
  const problem = `the server answered ${status}${said ? ` (${said})` : ""}${attempts > 1 ? `, ${attempts} times` : ""}`;
  return new RequestError(url, problem, adviceFor(status), { status });
}

function serverMessage(body: Uint8Array): string | undefined {
  try {
    const { message } = JSON.parse(new TextDecoder().decode(body)) as { message: string };
    return message.replace(/\p{Cc}/gu, " ").slice(0, 200);
  } catch {
    return undefined;
  }
}

function adviceFor(status: number): string {
  if (status === 401 || status === 403) return "Check your credentials, and that no firewall blocks this address.";
  if (status === 407) return "Put the proxy's user name and password in HTTPS_PROXY or HTTP_PROXY.";
  if (status === 429) return "It limits how often it may be asked: try again later, or use a mirror.";
  if (status >= 500) return "Try again later, or use a mirror.";
  return "Check the address.";
}
