/** How a reply's body arrived. It is kept beside the bytes, so it passes through every backend and client with them. */
export interface Delivery {
  /** What showed its end: a stated length or the end of a compressed stream, a last chunk, or only that the connection closed. */
  end: "length" | "chunk" | "close";
  /** The path that redirects led to, if there were any. */
  movedTo?: string;
}

const deliveries = new WeakMap<Uint8Array, Delivery>();

export function noteDelivery(body: Uint8Array, delivery: Delivery): void {
  deliveries.set(body, delivery);
}

/** A plain array with memory of its own, which a `Buffer` may lack. */
export function copyOfBody(body: Uint8Array): Uint8Array {
  const copy = new Uint8Array(body);
  deliveries.set(copy, deliveries.get(body)!);
  return copy;
}

/** `undefined` for bytes that are no reply's body. */
export function deliveryOf(bytes: Uint8Array): Delivery | undefined {
  return deliveries.get(bytes);
}

export const CUT_ADVICE =
  "Try again, or have the server's copy replaced. If the file is meant to be so, read it from a folder instead.";
