import type { StaleLine } from "../../fixes/stale.ts";
import { groupBy } from "../../group.ts";
import { ENOUGH } from "../../ranking/docs-needed.ts";
import { splitLines } from "../../site/markdown/split.ts";
import { folded, list, section, type Section } from "../report/layout.ts";
import { code, count } from "../report/markdown.ts";
import type { BranchAssessment } from "./assess-branch.ts";
import { factText, pageLink, quote, sentence, type ReportInput } from "./quoting.ts";
import { staleCount } from "./tally.ts";

const MAX_LINES_FOR_A_FACT = 10;

export function docsPullSection({ branch, docsPull }: BranchAssessment, { showsDocs }: ReportInput): Section {
  if (!docsPull) return false;
  const subject = `[The docs PR](${docsPull.url})${showsDocs ? ` for ${code(branch)}` : ""}`;
  return docsPull.state === "open"
    ? `${subject} is open, and its edits count here.`
    : `${subject} has merged.`;
}

export function staleSection(branch: BranchAssessment, input: ReportInput, limit: number): Section {
  const items = [...groupBy(branch.stale, ({ fact }) => [fact])].map(([fact, all]) => {
    const heading = `${fact.breaking ? "**Breaking.** " : ""}${factText(fact, input)}`;
    const lines = [...new Map(all.map((each) => [`${each.path}:${each.line}`, each])).values()];
    const rows = input.showsDocs
      ? lines.map((line) => lineText(line, branch, input))
      : [count(lines.length, "line")];
    return `${heading}\n${list(rows, Math.min(limit, MAX_LINES_FOR_A_FACT))}`;
  });
  const title = input.showsDocs
    ? `Stale lines on ${code(branch.branch)}`
    : `${count(staleCount(branch), "stale line")} on a docs branch`;
  return section(title, items, limit);
}

function lineText({ path, line }: StaleLine, { site, commit }: BranchAssessment, input: ReportInput): string {
  const text = splitLines(site.pages.get(path)?.text ?? "")[line - 1]?.text ?? "";
  return `${pageLink(input, commit, path, line)}: ${quote(text, input)}`;
}

/** Those that are not among the stale lines already. */
export function breakingSection(input: ReportInput, limit: number): Section {
  const told = new Set(input.branches.flatMap(({ stale }) => stale.map(({ fact }) => fact)));
  const breaking = input.change.facts.filter((fact) => fact.breaking);
  const untold = breaking.filter((fact) => !told.has(fact));
  const title = untold.length < breaking.length ? "Other breaking changes" : "Breaking changes";
  return section(
    title,
    untold.map((fact) => factText(fact, input)),
    limit,
  );
}

export function likeliestSection(
  { branch, commit, likeliest }: BranchAssessment,
  input: ReportInput,
  limit: number,
): Section {
  const items = likeliest.map(
    ({ path, evidence }) => `${pageLink(input, commit, path)}: ${sentence(evidence.join("; "), input)}`,
  );
  return (
    input.showsDocs &&
    items.length > 0 &&
    folded("Likeliest pages", `On ${code(branch)}:`, list(items, limit))
  );
}

export function scoreSection(input: ReportInput): Section {
  const { score, parts } = input.need;
  const items = parts.map(
    ({ points, reason }) => `**${points > 0 ? "+" : ""}${points}** ${sentence(reason, input)}`,
  );
  return (
    items.length > 0 &&
    folded(`Docs-needed score: ${score} (the threshold is ${ENOUGH})`, list(items, Infinity))
  );
}

export function unreadSection({ change: { unread, unlistedFiles } }: ReportInput, limit: number): Section {
  const items = unread.map(({ path, reason }) => `${code(path)}: ${reason.replaceAll("-", " ")}`);
  const total = unread.length + unlistedFiles;
  const unlisted = unlistedFiles > 0 && `GitHub left ${count(unlistedFiles, "file")} out of its list.`;
  return total > 0 && folded(`${count(total, "changed file")} not read`, list(items, limit), unlisted);
}
