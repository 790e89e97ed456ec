import { patchOf } from "../checks/edited.ts";
import { isLost, receiptText } from "../jobs/report/evidence.ts";
import type { Fate, Proposal } from "../pipeline/proposal.ts";
import { EXIT, findingRow, print, printSection, type Exit } from "./terminal.ts";

/** The status is 1 when the proposal leaves something for a person. */
export function printProposal(proposal: Proposal): Exit {
  const { narrative, edits, otherWrites, fates, skippedPages, unreadFiles, findings, review, notices } =
    proposal;
  for (const edit of edits) printDiff(edit.path, patchOf(edit));
  if (fates.length === 0) print(`This change needs no docs. ${narrative.markdown}\n`);

  printSection(
    "Changes",
    fates.map(({ change, fate }) => `${change.summary}\n${fateText(fate)}`),
  );
  printSection("Pages", [
    ...edits.map(({ path, why, fixes }) =>
      [
        `${path}: ${why}`,
        ...fixes.map(({ line, reason, confidence }) => `line ${line}: ${reason} (confidence ${confidence})`),
      ].join("\n"),
    ),
    ...otherWrites.map(({ path }) => `${path}: kept in step with the pages.`),
  ]);
  printSection(
    "Pages left alone",
    skippedPages.map(({ path, reason, detail }) => `${path}: ${detail} [${reason}]`),
  );
  printSection(
    "Files not read in full",
    unreadFiles.map(({ path, reason }) => `${path} [${reason}]`),
  );
  printSection("Findings", findings.map(findingRow));
  printSection("Notes", [
    ...(review.kind === "not-approved" ? [`Not approved. ${review.why}`] : []),
    ...notices,
  ]);
  print(receiptText(proposal.receipt), "dim");

  const isOpen = findings.some(({ check }) => check !== "suggestion") || skippedPages.some(isLost);
  return isOpen || review.kind === "not-approved" ? EXIT.findings : EXIT.fine;
}

function printDiff(path: string, patch: string): void {
  print(`--- a/${path}\n+++ b/${path}`, "bold");
  for (const line of patch.split("\n")) {
    print(line, line.startsWith("+") ? "green" : line.startsWith("-") ? "red" : undefined);
  }
  print();
}

function fateText(fate: Fate): string {
  if (fate.kind === "left-out") return `Left out. ${fate.reason}`;
  return `${fate.kind === "documented" ? "Documented" : "Already documented"} in ${fate.pages.join(", ")}`;
}
