import { createHash } from "node:crypto";
import { describeFact, type Fact } from "../../change/facts/fact.ts";
import { clip } from "../../pipeline/prompt-text.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { blobUrl, code, prose } from "../report/markdown.ts";
import type { Evidence } from "./evidence.ts";
import type { Watched } from "./watched.ts";

/** All that a report is written from. */
export interface Material extends Evidence, Watched {
  readonly secrets: readonly string[];
}

const SENTENCE_LENGTH = 400;
const QUOTE_LENGTH = 120;

// Secrets go first: one that has been cut or escaped is no longer recognised.
export function sentence(text: string, { secrets }: Material): string {
  return prose(clip(redactSecrets(text, secrets), SENTENCE_LENGTH));
}

export function quote(text: string, { secrets }: Material): string {
  return code(clip(redactSecrets(text, secrets).trim(), QUOTE_LENGTH));
}

/** What changed, and where. A removed line is no longer in the file, so it is linked in the diff. */
export function factText(fact: Fact, material: Material): string {
  const { source, pull, change } = material;
  const { file, side, line } = fact;
  const path = change.files.find(({ previousPath }) => previousPath === file)?.path ?? file;
  const url =
    side === "after"
      ? `${blobUrl(source.url, pull.head.commit, file)}#L${line}`
      : `${pull.url}/files#diff-${createHash("sha256").update(path).digest("hex")}L${line}`;
  return `${sentence(describeFact(fact), material)} See [${code(`${file}:${line}`)}](${url}).`;
}

/** GitHub shows a Markdown file's lines only with `plain`. */
export function pageLink({ docsUrl }: Material, commit: string, path: string, line?: number): string {
  const url = blobUrl(docsUrl, commit, path);
  return line === undefined
    ? `[${code(path)}](${url})`
    : `[${code(`${path}:${line}`)}](${url}?plain=1#L${line})`;
}
