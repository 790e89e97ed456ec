import { YAMLException, parseEvents, type Event } from "js-yaml";
import { LIMITS } from "../limits.ts";

const UNINDENTED = "deficient indentation";
/** Each mended line costs one more pass, so the passes together get a fixed number of characters. */
const MENDING_BUDGET = 8_000_000;

/**
 * PyYAML, and so MkDocs, lets a bracketed list or a quoted text continue on unindented lines.
 * Such lines are indented in `source`, which changes neither a value nor a line number.
 */
export function readEvents(text: string): { source: string; events: Event[] } {
  const lines = text.split(/\r\n?|\n/);
  let mending: { first: YAMLException; lastLine: number } | undefined;
  for (let spent = 0; ;) {
    const source = lines.join("\n");
    try {
      return { source, events: parseEvents(source, { maxDepth: LIMITS.yamlDepth }) };
    } catch (error) {
      if (!(error instanceof YAMLException) || !error.mark) throw error;
      const { line, position } = error.mark;
      const continues = mending !== undefined && lines.slice(mending.lastLine + 1, line).every(isEmpty);
      // A bracket left open swallows the lines below it: the fault is where that began.
      const first = mending && continues ? mending.first : error;
      spent += source.length;
      if (error.reason !== UNINDENTED || position >= source.length || spent > MENDING_BUDGET) throw first;
      lines[line] = " ".repeat(indentOf(lines[line - 1] ?? "") + 1) + (lines[line] ?? "");
      mending = { first, lastLine: line };
    }
  }
}

function isEmpty(line: string): boolean {
  return /^\s*(#|$)/.test(line);
}

function indentOf(line: string): number {
  return /^[ -]*/.exec(line)?.[0].length ?? 0;
}

const QUOTE_IT = "Put the whole value in straight quotes.";

/** Tried in order on the line at fault and the one above, for slips that the parser's own reason does not name. */
const BY_LINE: readonly (readonly [RegExp, string])[] = [
  [/^```/m, "a Markdown code fence was pasted in. Remove its first and last lines."],
  [/^ *\t/m, "a tab is used for indentation. Indent with spaces."],
  [
    /(?:^ *|[:-])[\u00a0\u2000-\u200a\u3000]/m,
    "a non-breaking or wide space is used, on this line or the one above. Use plain spaces.",
  ],
  [
    /["'] ?(?:[-=]>|→)/,
    'an arrow is not YAML. Write a pair with a colon, as in `"config": "configuration"`.',
  ],
  [/^(?:<{7}|={7}|>{7})/m, "this is a merge conflict marker. Finish the merge."],
  [/\[.*\w\[bot\]/, 'in a list on one line, a name with brackets needs quotes, as in `["dependabot[bot]"]`.'],
  [/[:-] [@`%]/, `a value starts with a character that YAML reserves, such as \`@\`. ${QUOTE_IT}`],
];

const BY_REASON: readonly (readonly [RegExp, string])[] = [
  [/^duplicated mapping key/, "this key is already set above. Keep one of the two."],
  [
    /^deficient|^unexpected end/,
    "a quote or a bracket is still open here. Close it, or indent the lines inside it.",
  ],
  [/maxDepth/, `the nesting is deeper than the limit of ${LIMITS.yamlDepth} levels. Flatten it.`],
  [/maxTotalMergeKeys/, "merge keys expand past the limit. Use fewer of them."],
  [/^unidentified alias|^name of an alias/, `a value that starts with \`*\` names no anchor. ${QUOTE_IT}`],
  [/\btag\b/, `a value that starts with \`!\` is a YAML tag, and this one cannot be read. ${QUOTE_IT}`],
  [/^unknown escape|^expected hexadecimal/, "a backslash in double quotes is an escape. Use single quotes."],
  [/non-printable/, "there is a control character here. Remove it."],
];

/** The cause and the repair. It never quotes the file, where a line may hold a key or a token. */
export function explainSyntax(reason: string, nearby: string): string {
  if (reason.endsWith(".")) return reason;
  const known =
    BY_REASON.find(([pattern]) => pattern.test(reason)) ?? BY_LINE.find(([pattern]) => pattern.test(nearby));
  return (
    known?.[1] ??
    `this is not valid YAML (${reason}). Check the indentation and the space after each colon, ` +
      "on this line and the one above, and put any value that contains `: ` in quotes."
  );
}
