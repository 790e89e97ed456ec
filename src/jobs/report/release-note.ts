import type { Fact } from "../../change/facts/fact.ts";
import { isAbout } from "../../pipeline/mechanical.ts";
import { clip } from "../../pipeline/prompt-text.ts";
import type { Narrative } from "../../pipeline/proposal.ts";
import { list, prose } from "./markdown.ts";

const ITEM_LENGTH = 400;

/** One list item for each user-facing change. Those that the code shows to be breaking come first. */
export function releaseNoteOf({ changes }: Narrative, facts: readonly Fact[]): string[] {
  const breaks = facts.filter(({ breaking, survives }) => breaking && !survives);
  const breaking = changes.filter((change) => breaks.some((fact) => isAbout(change, fact)));
  const text = ({ summary }: (typeof changes)[number]): string => prose(clip(summary, ITEM_LENGTH));
  return [
    ...breaking.map((change) => `**Breaking:** ${text(change)}`),
    ...changes.filter((change) => !breaking.includes(change)).map(text),
  ];
}

export function releaseNoteText(items: readonly string[], limit: number): string | false {
  return items.length > 0 && `### Release note (draft)\n\n${list(items, limit)}`;
}
