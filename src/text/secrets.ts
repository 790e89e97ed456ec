export type Secret = { readonly kind: string; readonly index: number; readonly length: number };

type Range = Omit<Secret, "kind">;

// A table of our own, because secretlint, the maintained scanner for Node, is asynchronous, and
// redaction runs inside log calls and error messages. Every pattern starts at a fixed prefix or a
// word's edge, which keeps the search linear. A group marks the secret within a longer match.
const PATTERNS: Readonly<Record<string, RegExp>> = {
  "GitHub token": /\b(?:gh[pousr]_[A-Za-z\d][\w.-]{28,}\w|github_pat_\w{50,})/dg,
  "Anthropic API key": /\bsk-ant-[\w-]{24,}/dg,
  "OpenAI API key": /\bsk-(?:proj|svcacct|admin)-[\w-]{40,}/dg,
  "JSON Web Token": /(?<![\w-])eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{16,}/dg,
  // The end line is optional: a key cut off by a length limit still leaks.
  "private key":
    /-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----(?:\s|\\[rn]|(?:Proc-Type|DEK-Info|Version|Comment): [\w ,.-]{1,80}(?=[\r\n\\])){0,200}[A-Za-z\d+/]{32}(?:[A-Za-z\d+/=]|(?:\s|\\[rn]){1,80}(?=[A-Za-z\d+/=]{32}|[A-Za-z\d+/=]{1,31}(?:\s|\\[rn]){0,80}-----END|-----END))*(?:-----END [A-Z ]{0,40}-----)?/dg,
  "AWS access key": /\b(?:AKIA|ASIA)[A-Z\d]{16}\b/dg,
  "AWS secret key": /secret_?access_?key["']?[ \t]{0,9}[:=][ \t]{0,9}["']?([A-Z\d+/]{40})/dgi,
  "Google API key": /\bAIza[\w-]{35}/dg,
  "Azure storage key": /\bAccountKey=([A-Za-z\d+/]{86}==)/dg,
  "Slack token": /\bxox[abeprs]-\d[A-Za-z\d-]{20,}/dg,
  "Slack webhook": /\bhooks\.slack\.com\/(?:services|workflows|triggers)\/([A-Za-z\d/]{30,})/dg,
  "npm token": /\bnpm_[A-Za-z\d]{36}\b/dg,
  "PyPI token": /\bpypi-AgE[\w-]{50,}/dg,
  "Stripe key": /\b[rs]k_live_[A-Za-z\d]{20,}/dg,
  "password in a URL": /:\/\/[^\s:/@]*:([^\s/@?#"'`]+)@/dg,
};

/** Filler that a random value of a token's length all but never holds. */
const FILLER = /([x0*])\1{7}|example|placeholder|redacted|your[_-]?(?:api|token|key|secret)/i;
const PLACEHOLDER_PASSWORD =
  /^(?:[<{[$].*|%\w+%|%s|[x*.…]+|(?:my|your|the|some)?[_-]?(?:pass(?:word|wd)?|pwd?|secret|token|key|test|changeme|foo|bar)\d{0,4})$/i;
const VARIABLE_NAME = /^[A-Z]+(?:_[A-Z]+)+$/;
/** Replacing a shorter value would shred ordinary words, and give the value away by doing so. */
const SHORTEST_KNOWN = 4;

/** Credentials in a text, in order and without overlaps. Placeholders are left out. */
export function findSecrets(text: string): Secret[] {
  const found = Object.entries(PATTERNS).flatMap(([kind, pattern]) =>
    [...text.matchAll(pattern)].flatMap(({ indices }) => {
      const [index, end] = indices?.[1] ?? indices?.[0] ?? [0, 0];
      return isPlaceholder(kind, text.slice(index, end)) ? [] : { kind, index, length: end - index };
    }),
  );
  return merged(found);
}

/** Hides the `known` values, also as a URL or JSON would spell them, and all that look secret. */
export function redactSecrets(text: string, known: readonly string[] = []): string {
  const literals = literalsOf(known).flatMap((literal) => rangesOf(text, literal));
  let redacted = "";
  let end = 0;
  for (const { index, length } of merged<Range>([...literals, ...findSecrets(text)])) {
    redacted += `${text.slice(end, index)}[redacted]`;
    end = index + length;
  }
  return redacted + text.slice(end);
}

/** A log redacts every line with the same list, and spelling it out costs more than the search. */
const spelled = new WeakMap<readonly string[], readonly string[]>();

function literalsOf(known: readonly string[]): readonly string[] {
  const literals =
    spelled.get(known) ??
    known
      .map((value) => value.trim())
      .filter((value) => value.length >= SHORTEST_KNOWN)
      .flatMap(spellingsOf);
  spelled.set(known, literals);
  return literals;
}

function isPlaceholder(kind: string, value: string): boolean {
  if (kind === "private key") return false;
  if (FILLER.test(value)) return true;
  return kind === "password in a URL" && (PLACEHOLDER_PASSWORD.test(value) || VARIABLE_NAME.test(value));
}

function spellingsOf(value: string): string[] {
  // `encodeURIComponent` throws on half a surrogate pair, and redaction must never throw.
  const inUrl = encodeURIComponent(value.replace(/\p{Surrogate}/gu, "\uFFFD"));
  return [...new Set([value, inUrl, JSON.stringify(value).slice(1, -1)])];
}

function rangesOf(text: string, literal: string): Range[] {
  const ranges: Range[] = [];
  const { length } = literal;
  for (let index = text.indexOf(literal); index !== -1; index = text.indexOf(literal, index + length)) {
    ranges.push({ index, length });
  }
  return ranges;
}

/** Sorts ranges and joins those that overlap, under the first of them. */
function merged<T extends Range>(ranges: readonly T[]): T[] {
  const joined: T[] = [];
  for (const range of ranges.toSorted((a, b) => a.index - b.index)) {
    const last = joined.at(-1);
    if (last && range.index < last.index + last.length) {
      const length = Math.max(last.length, range.index + range.length - last.index);
      joined[joined.length - 1] = { ...last, length };
    } else {
      joined.push(range);
    }
  }
  return joined;
}
