import type { Fault } from "../fault.ts";
import { withoutCode, type ScannedPage } from "../scanned-page.ts";

const SUBJECT = "(?:page|file|document|section|content|text|table|list|sections|rows)";
const SAME = "(?:unchanged|omitted|the same|as before|as is)";
const REST = `(?:the )?(?:rest|remainder|remaining|existing|previous|other|everything else)(?: of)?(?: the| this)?(?: ${SUBJECT})?`;
const ELISION = `${REST}(?: (?:is|are|remains?|stays?))? ${SAME}|(?:rest|remainder) of (?:the |this )?${SUBJECT}|(?:existing|unchanged) ${SUBJECT}(?: here)?|${SUBJECT} ${SAME}`;
/** A sentence may hold the same words, so they must fill a line or a pair of brackets. */
const PLACEHOLDER = new RegExp(
  `(?:^|[[(]|<!--)[ .…*_]{0,9}(?:${ELISION})[ .…*_]{0,9}(?:$|\\](?![[(])|\\)|-->)`,
  "i",
);
const ANYWHERE =
  /part of the page is not shown|^\W{0,9}(?:the )?rest of the page\b.{0,20}(?:unchanged|omitted)/i;
const REPLY_TAG = /<\/?(?:edit|find|replace|new_page|why|documents|already|deletes|withdraw)\s?\/?>/;
const REPLY_LINE = new RegExp(`^\\s*${REPLY_TAG.source}|</(?:edit|find|replace|new_page|why)>`);

/** In words. A rewording loses some of them and brings others, so it may lose more. */
const LARGE = { net: 100, rewritten: 250, shareOfPage: 0.4, leastOfShare: 20 };

export function placeholders({ lines }: ScannedPage): Fault[] {
  return lines.flatMap(({ kind, text, margin, number: line }) => {
    const check = "structure-placeholder";
    const prose = kind === "code" ? "" : withoutCode(text.slice(margin)).trim();
    if (ANYWHERE.test(text) || PLACEHOLDER.test(prose)) {
      return {
        check,
        line,
        message: "This placeholder would be published as it is. Write out the text that it stands for.",
      };
    }
    return REPLY_LINE.test(prose)
      ? { check, line, message: "A tag of the reply's format has got into the page. Remove it." }
      : [];
  });
}

export function largeDeletion(before: ScannedPage, after: ScannedPage): Fault[] {
  const [old, kept] = [wordsOf(before), wordsOf(after)];
  const counts = new Map<string, number>();
  for (const word of old) counts.set(word, (counts.get(word) ?? 0) + 1);
  for (const word of kept) counts.set(word, (counts.get(word) ?? 0) - 1);
  const lost = [...counts.values()].reduce((sum, count) => sum + Math.max(count, 0), 0);
  const net = old.length - kept.length;
  const muchOfPage = net >= Math.min(LARGE.leastOfShare, old.length) && net > old.length * LARGE.shareOfPage;
  if (net < LARGE.net && lost < LARGE.rewritten && !muchOfPage) return [];
  const message = `The edit removes ${lost} of the page's ${old.length} words. Restore what is still true, or give the reason for deleting it.`;
  return [{ check: "structure-deletion", message }];
}

function wordsOf({ text }: ScannedPage): string[] {
  return text.match(/[\p{L}\p{N}]+/gu) ?? [];
}
