const ELLIPSIS = "…";

/** Text that is too long loses its end, since GitHub would refuse the whole request. */
export function truncate(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return text.slice(0, maxLength - ELLIPSIS.length).replace(/\p{Surrogate}$/u, "") + ELLIPSIS;
}

/** For the limits that GitHub counts in bytes of UTF-8. */
export function truncateBytes(text: string, maxBytes: number): string {
  if (Buffer.byteLength(text) <= maxBytes) return text;
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(maxBytes - Buffer.byteLength(ELLIPSIS)));
  return text.slice(0, read) + ELLIPSIS;
}
