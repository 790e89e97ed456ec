import type { Fact } from "../change/facts/fact.ts";
import { listIn, showsSignature } from "./code.ts";
import type { Mention } from "./mentions.ts";
import type { Claim, Judgement } from "./judgement.ts";

/** The old list of parameters where a page shows it, whole or by names alone. */
export function signatureClaims(mention: Mention, judgement: Judgement, fact: Fact): Claim[] {
  const shown = showsSignature(mention) ? listIn(mention.after) : undefined;
  const [before, after] = [parametersOf(fact.before), parametersOf(fact.after)];
  if (!shown || !before || !after) return [];
  const items = shown.items.filter((item) => !isReceiver(item));
  const style = [asWritten, withoutType, nameOf].find((write) => isSame(items, before.map(write)));
  const isCurrent = style ? isSame(items, after.map(style)) : isSame(before.map(nameOf), after.map(nameOf));
  if (isCurrent || !isSame(items.map(nameOf), before.map(nameOf))) return [];

  const start = mention.start + mention.name.length;
  const isOneLine = !/[\r\n]/.test(mention.after.slice(0, shown.end));
  const text = style && `(${[...shown.items.filter(isReceiver), ...after.map(style)].join(", ")})`;
  const splice = text && isOneLine ? { start, end: start + shown.end, text } : undefined;
  return [{ line: mention.line.number, judgement, splice }];
}

function parametersOf(signature: string | undefined): string[] | undefined {
  if (signature === undefined) return undefined;
  return listIn(signature.includes("(") ? signature : `(${signature})`)?.items.filter(
    (item) => !isReceiver(item),
  );
}

function isReceiver(item: string): boolean {
  return /^(?:&(?:mut )?)?(?:self|cls)$/.test(item);
}

function asWritten(item: string): string {
  return item;
}

function withoutType(item: string): string {
  return item.replace(/^([^:=]*):[^=]*/, "$1").replace(/\s*=\s*/, "=");
}

function nameOf(item: string): string {
  return item.replace(/\??\s*[:=][^]*/, "");
}

function isSame(a: readonly string[], b: readonly string[]): boolean {
  return a.join().replace(/\s/g, "") === b.join().replace(/\s/g, "");
}
