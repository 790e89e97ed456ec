import { Failure } from "../failure.ts";

/** Strict UTF-8. A byte order mark stays in the text, so encoding it again gives the same bytes. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  return decode(bytes, "utf-8");
}

/** A file that is only read, never rewritten: UTF-8 or UTF-16, without its byte order marks. */
export function decodeConfig(bytes: Uint8Array, path: string): string {
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding);
  if (text === undefined && encoding === "utf-8") {
    throw new Failure(
      `\`${path}\`, line ${firstBadLine(bytes)}: this text is not UTF-8. Save the file as UTF-8.`,
    );
  }
  if (text === undefined || text.includes("\0")) {
    throw new Failure(`\`${path}\` is not text in UTF-8 or UTF-16 encoding. Save the file as UTF-8.`);
  }
  // Files joined end to end carry a mark at the start of each part.
  return text.replace(/^\uFEFF+/gm, "");
}

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** As in YAML, UTF-16 shows by its mark, or by the zero half of its first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

function firstBadLine(bytes: Uint8Array): number {
  const text = new TextDecoder().decode(bytes);
  return text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
}
