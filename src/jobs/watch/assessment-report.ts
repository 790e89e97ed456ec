import { paragraphs } from "../../text/compose.ts";
import { fit } from "../report/layout.ts";
import { code, message } from "../report/markdown.ts";
import { annotationsOf } from "./annotations.ts";
import { BUTTON_ID } from "./check-key.ts";
import type { CheckReport } from "./check-report.ts";
import type { ReportInput } from "./quoting.ts";
import {
  breakingSection,
  docsPullSection,
  likeliestSection,
  scoreSection,
  staleSection,
  unreadSection,
} from "./sections.ts";
import { tallyOf, titleOf, type Tally } from "./tally.ts";

const BUTTON = {
  label: "Write the docs",
  description: "Open a docs PR for this change",
  identifier: BUTTON_ID,
};
/** GitHub counts a summary's bytes. A character can take three, and caveats may follow. */
const SUMMARY_LENGTH = 20_000;
const BRIEF_ITEMS = 3;

export function assessmentReport(input: ReportInput): CheckReport {
  const { branches, settings } = input;
  const tally = tallyOf(input);
  const { stale, breaking, isNeeded, isClear } = tally;
  const hasButton = branches.length > 0 && !branches.some(({ docsPull }) => docsPull?.state === "open");
  return {
    kind: isClear ? "clear" : "attention",
    conclusion: isClear ? "success" : settings.watch.blocking && stale > 0 ? "failure" : "neutral",
    title: titleOf(tally),
    summary: fit(SUMMARY_LENGTH, (limit) =>
      paragraphs(
        mainSections(input, tally, limit),
        advice(input, tally, hasButton),
        ...(isClear ? [] : branches.map((branch) => likeliestSection(branch, input, limit))),
        scoreSection(input),
        unreadSection(input, limit),
      ),
    ),
    brief: fit(SUMMARY_LENGTH, (limit) =>
      paragraphs(mainSections(input, tally, Math.min(limit, BRIEF_ITEMS)), advice(input, tally, false)),
    ),
    annotations: annotationsOf(input),
    button: hasButton ? BUTTON : undefined,
    labels: { needed: isNeeded, stale: stale > 0, breaking: breaking > 0 },
  };
}

function mainSections(input: ReportInput, { stale }: Tally, limit: number): string {
  const { branches, problems, showsDocs } = input;
  return paragraphs(
    ...branches.map((branch) => docsPullSection(branch, input)),
    ...problems.map(message),
    stale === 0 && branches.length > 0 && "I found no line of the docs that this change makes wrong.",
    ...branches.map((branch) => staleSection(branch, input, limit)),
    stale > 0 && !showsDocs && "The docs repository is private, so I show only counts.",
    breakingSection(input, limit),
  );
}

/** The command is in a code span, so that quoting it starts nothing. */
function advice(
  { branches, pull, settings, showsDocs }: ReportInput,
  { isClear }: Tally,
  hasButton: boolean,
): string {
  const override = `If this change needs no docs, add the label ${code(settings.watch.override_label)}.`;
  const command = (names: string): string => `comment ${code(`${settings.trigger_phrase} ${names}`)}`;
  if (branches.length === 0) {
    const base = pull.base.branch;
    const example = code(`branches: { by_base: { ${JSON.stringify(base)}: DOCS_BRANCH } }`);
    return paragraphs(
      `No docs branch goes with ${code(base)}, so I read no pages. Name one in \`branches.by_base\`, in \`.github/docnerd.yml\`: ${example}.`,
      !isClear && `To have the docs written, ${command("<branch>")}. ${override}`,
    );
  }
  const unfinished = branches.filter(({ isCovered, stale }) => !isCovered || stale.length > 0);
  if (unfinished.length === 0) return "";
  const names = showsDocs ? unfinished.map(({ branch }) => branch).join(", ") : "auto";
  const how = `${hasButton ? `press **${BUTTON.label}** or ` : ""}${command(names)}`;
  return isClear ? `To have docs written anyway, ${how}.` : `To have the docs updated, ${how}. ${override}`;
}
