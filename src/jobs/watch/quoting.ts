import { describeFact, type Fact } from "../../change/facts/fact.ts";
import { clip } from "../../text/compose.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { sha256 } from "../../digest.ts";
import { blobUrl } from "../report/links.ts";
import { clippedProse, code } from "../report/markdown.ts";
import type { Assessment } from "./assess.ts";
import type { Watched } from "./watched.ts";

/** All that a report is written from. */
export interface ReportInput extends Assessment, Watched {
  readonly secrets: readonly string[];
}

const SENTENCE_LENGTH = 400;
const QUOTE_LENGTH = 120;

// Secrets go first: one that has been cut or escaped is no longer recognised.
export function sentence(text: string, { secrets }: ReportInput): string {
  return clippedProse(redactSecrets(text, secrets), SENTENCE_LENGTH);
}

export function quote(text: string, { secrets }: ReportInput): string {
  return code(clip(redactSecrets(text, secrets).trim(), QUOTE_LENGTH));
}

/** What changed, and where. A removed line is no longer in the file, so it is linked in the diff. */
export function factText(fact: Fact, input: ReportInput): string {
  const { source, pull, change } = input;
  const { file, side, line } = fact;
  const path = change.files.find(({ previousPath }) => previousPath === file)?.path ?? file;
  const url =
    side === "after"
      ? `${blobUrl(source.url, pull.head.commit, file)}#L${line}`
      : `${pull.url}/files#diff-${sha256(path)}L${line}`;
  return `${sentence(describeFact(fact), input)} See [${code(`${file}:${line}`)}](${url}).`;
}

/** GitHub shows a Markdown file's lines only with `plain`. */
export function pageLink({ docsUrl }: ReportInput, commit: string, path: string, line?: number): string {
  const url = blobUrl(docsUrl, commit, path);
  return line === undefined
    ? `[${code(path)}](${url})`
    : `[${code(`${path}:${line}`)}](${url}?plain=1#L${line})`;
}
