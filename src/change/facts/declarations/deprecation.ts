import type { Declaration } from "./declaration.ts";

const MARK =
  /@(?:\w+\.)*deprecated\b|[[,]\s*(?:System\.)?Obsolete(?:Attribute)?\b|#\[deprecated\b|\.\. deprecated::/i;
const PARAGRAPH = /^\W*Deprecated:|\w*Deprecat\w*Warning\b/m;
const ADVICE =
  /\b(?:use|in favou?r of|(?:replaced|superseded) (?:by|with)|renamed to)\s+(?:the\s+)?(\{@\w+\s+#?|<see cref="|:\w+:`~?|\{?nameof\(|\\?[`'"[]+)?((?:--)?[a-z_$](?:[\w$-]|(?:\.|::|#)(?=\w))*)(\(|\s+instead)?/i;

export function deprecationIn(marks: string): Declaration["deprecation"] {
  if (!MARK.test(marks) && !PARAGRAPH.test(marks)) return undefined;
  const start = marks.search(/deprecat|obsolete/i);
  const [, quote, name = "", sequel] = ADVICE.exec(marks.slice(start)) ?? [];
  // "Use a pool" names nothing.
  const isCode = quote !== undefined || sequel !== undefined || /.[A-Z_.]|^[A-Z]/.test(name);
  return isCode && !/^(it|this|that)$/.test(name) ? { replacement: name } : {};
}
