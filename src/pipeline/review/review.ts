import type { Finding } from "../../checks/finding.ts";
import { Failure } from "../../failure.ts";
import { attempt } from "../caller.ts";
import { editsOf, type Drafts } from "../draft.ts";
import type { ReviewEnding } from "../proposal.ts";
import type { Run } from "../run.ts";
import type { Assignment } from "../write/assignment.ts";
import { writePages } from "../write/write-pages.ts";
import { askReviewer } from "./verdict.ts";

export interface Reviewed {
  readonly drafts: Drafts;
  readonly findings: readonly Finding[];
  readonly ending: ReviewEnding;
}

/** Passes the edits between reviewer and writer until they are approved, or rounds or time run out. */
export async function review(run: Run, drafts: Drafts): Promise<Reviewed> {
  const { enabled, max_rounds, max_wall_seconds } = run.settings.doc_review_loop;
  if (!enabled || max_rounds === 0) return { drafts, findings: [], ending: { kind: "not-run" } };

  const clock = new AbortController();
  const outOfTime = new Failure(`The review reached its limit of ${max_wall_seconds} seconds.`);
  const timer = setTimeout(() => {
    clock.abort(outOfTime);
  }, max_wall_seconds * 1000);
  try {
    return await reviewRounds(run, drafts, clock.signal);
  } finally {
    clearTimeout(timer);
  }
}

async function reviewRounds(run: Run, written: Drafts, signal: AbortSignal): Promise<Reviewed> {
  let drafts = written;
  let findings: readonly Finding[] = [];
  const notApproved = (why: string): Reviewed => ({
    drafts,
    findings,
    ending: { kind: "not-approved", why },
  });

  for (let round = 1; editsOf(drafts).length > 0; round++) {
    const verdict = await attempt(askReviewer(run, editsOf(drafts), signal));
    if (verdict instanceof Failure) return notApproved(verdict.message);
    findings = [...verdict.blocking, ...verdict.suggestions];
    // Suggestions alone earn no further round: there is always another, and each rewrite risks correct text.
    if (verdict.blocking.length === 0)
      return { drafts, findings, ending: { kind: "approved", rounds: round } };
    if (round >= run.settings.doc_review_loop.max_rounds)
      return notApproved("The review used all its rounds.");

    const revised = await writePages(run, verdict.blocking.map(revision), drafts, signal);
    const isStuck = editsOf(drafts).every(({ path, text }) => revised.get(path)?.edit?.text === text);
    drafts = revised;
    if (isStuck) return notApproved("The writer did not resolve the findings.");
  }
  return { drafts, findings: [], ending: { kind: "not-run" } };
}

function revision({ path, line, message }: Finding): Assignment {
  return {
    path,
    changes: [],
    instruction: `Mend this${line === undefined ? "" : ` at line ${line}`}: ${message}`,
  };
}
