import { codeSpansOf } from "../../site/markdown/inline.ts";
import { clip } from "../../text/compose.ts";
import { literally } from "../../text/pattern.ts";
import { redactSecrets } from "../../text/secrets.ts";

/** Invisible, but it breaks a mention, a reference or a marker. */
const JOINER = "\u2060";

/** A pattern for all that `prose` may put between two characters. */
const ESCAPES = `[\\\\\`${JOINER}]{0,4}`;

/** What GitHub would act on in prose: mentions, issue references (which keywords close) and addresses. */
const LIVE =
  /(?:https?:\/\/|www\.)[^\s`]*[^\s`.,;:)]|(?<!\w)@\w[\w/-]*|(?:\b[\w.-]{1,100}\/[\w.-]{1,100})?#\d+|\bGH-\d+/i;

/**
 * Outside text as one line of Markdown that stays text. Only its code spans keep their meaning. What looks
 * secret goes first, here and below: once cut or escaped, it no longer looks so.
 */
export function prose(text: string): string {
  const line = oneLine(redactSecrets(text));
  let result = "";
  let end = 0;
  for (const span of codeSpansOf(line)) {
    result += defuse(line.slice(end, span.start)) + code(span.text);
    end = span.end;
  }
  return (result + defuse(line.slice(end))).replace(/^[-+=]|^\d+(?=[.)])/, (lead) => `${JOINER}${lead}`);
}

export function clippedProse(text: string, maxLength: number): string {
  return prose(clip(redactSecrets(text), maxLength));
}

/** A message of ours that quotes outside text, and may hold a list. */
export function message(text: string): string {
  return redactSecrets(text)
    .split("\n")
    .map((line) => (line.startsWith("- ") ? `- ${prose(line.slice(2))}` : prose(line)))
    .join("\n");
}

export function code(text: string): string {
  const line = oneLine(text).replaceAll("<!--", `<${JOINER}!--`);
  const ticks = "`".repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return line.includes("`") ? `${ticks} ${line} ${ticks}` : `${ticks}${line || " "}${ticks}`;
}

/** A block that nothing inside it can end. */
export function fenced(language: string, text: string): string {
  const ticks = "`".repeat(Math.max(2, ...(text.match(/`{3,}/g) ?? []).map(({ length }) => length)) + 1);
  return `${ticks}${language}\n${text.replaceAll("<!-- docnerd:", `<${JOINER}!-- docnerd:`)}\n${ticks}`;
}

/** For titles and commit messages, which show no Markdown but still ping people, close issues and skip CI. */
export function plain(text: string): string {
  return oneLine(text).replace(
    /(?<!\w)@(?=\w)|#(?=\d)|\bGH-(?=\d)|:\/(?=\/)|\[(?=(?:skip|no) (?:ci|actions)\]|(?:ci|actions) skip\])/gi,
    `$&${JOINER}`,
  );
}

/** For text that is about to be posted. It also finds a known secret that `prose` has escaped. */
export function redactMarkdown(markdown: string, secrets: readonly string[]): string {
  const escaped = secrets.flatMap(
    (secret) => markdown.match(new RegExp(secret.split("").map(literally).join(ESCAPES), "g")) ?? [],
  );
  return redactSecrets(markdown, [...secrets, ...escaped]);
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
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
