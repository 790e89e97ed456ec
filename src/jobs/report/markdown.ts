import { MAX_BODY_LENGTH } from "../../github/github.ts";
import { codeSpansOf } from "../../site/markdown/inline.ts";

/** Redaction and a marker come later, and lengthen the text a little. */
export const BODY_LENGTH = MAX_BODY_LENGTH - 2000;

/** Invisible, but it breaks a mention, a reference or a marker. */
const JOINER = "\u2060";

/** What GitHub would act on in prose: mentions, issue references (which keywords close) and addresses. */
const LIVE =
  /(?:https?:\/\/|www\.)[^\s`]*[^\s`.,;:)]|(?<!\w)@\w[\w/-]*|(?:\b[\w.-]{1,100}\/[\w.-]{1,100})?#\d+|\bGH-\d+/i;

/** Outside text as one line of Markdown that stays text. Only its code spans keep their meaning. */
export function prose(text: string): string {
  const line = oneLine(text);
  let result = "";
  let end = 0;
  for (const span of codeSpansOf(line)) {
    result += defuse(line.slice(end, span.start)) + code(span.text);
    end = span.end;
  }
  return (result + defuse(line.slice(end))).replace(/^[-+=]|^\d+(?=[.)])/, (lead) => `${JOINER}${lead}`);
}

/** A message of ours that quotes outside text, and may hold a list. */
export function message(text: string): string {
  return text
    .split("\n")
    .map((line) => (line.startsWith("- ") ? `- ${prose(line.slice(2))}` : prose(line)))
    .join("\n");
}

export function code(text: string): string {
  const line = oneLine(text).replaceAll("<!--", `<${JOINER}!--`);
  const ticks = "`".repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return line.includes("`") ? `${ticks} ${line} ${ticks}` : `${ticks}${line || " "}${ticks}`;
}

/** For titles and commit messages, which show no Markdown but still ping people, close issues and skip CI. */
export function plain(text: string): string {
  return oneLine(text).replace(
    /(?<!\w)@(?=\w)|#(?=\d)|\bGH-(?=\d)|:\/(?=\/)|\[(?=(?:skip|no) (?:ci|actions)\]|(?:ci|actions) skip\])/gi,
    `$&${JOINER}`,
  );
}

export function list(items: readonly string[], limit: number): string {
  const rows = items.slice(0, limit).map((item) => `- ${item.replaceAll("\n", "\n  ")}`);
  return [...rows, ...(items.length > limit ? [`- and ${items.length - limit} more`] : [])].join("\n");
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** Renders with ever shorter lists until the text fits, so that no section is lost and no markup is cut. */
export function fit(maxLength: number, render: (listLimit: number) => string): string {
  for (let limit = 100; ; limit = Math.floor(limit / 2)) {
    const text = render(limit);
    if (text.length <= maxLength || limit === 0) return text;
  }
}

function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/** Searches afresh after each match: once `#1` is a code span, the `@name` glued to it starts a word. */
function defuse(text: string): string {
  let result = "";
  let rest = text;
  for (let match = LIVE.exec(rest); match; match = LIVE.exec(rest)) {
    // The joiners keep this span's backticks from running into a neighbour's.
    result += (escape(rest.slice(0, match.index)) || JOINER) + code(match[0]);
    rest = rest.slice(match.index + match[0].length);
    if (rest === "") result += JOINER;
  }
  return result + escape(rest);
}

function escape(text: string): string {
  return text
    .replace(/[\\`*[\]<>&|~#$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&")
    .replaceAll("<!--", `<${JOINER}!--`);
}

export function anyOf(names: readonly string[]): string {
  return new Intl.ListFormat("en", { type: "disjunction" }).format(names.map(code));
}

/** A block that nothing inside it can end. */
export function fenced(language: string, text: string): string {
  const ticks = "`".repeat(Math.max(2, ...(text.match(/`{3,}/g) ?? []).map(({ length }) => length)) + 1);
  return `${ticks}${language}\n${text.replaceAll("<!-- docnerd:", `<${JOINER}!-- docnerd:`)}\n${ticks}`;
}

/** The address of a file at a commit, safe inside a link's parentheses. */
export function blobUrl(repository: string, commit: string, path: string): string {
  const encoded = encodeURI(path).replace(/[()#?]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
  return `${repository}/blob/${commit}/${encoded}`;
}
