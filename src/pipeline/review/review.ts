import type { Finding } from "../../checks/finding.ts";
import { Failure } from "../../failure.ts";
import { attempt } from "../caller.ts";
import { checkDrafts, withSoundEdits, type CheckedDrafts } from "../check.ts";
import { editsOf, type Drafts } from "../draft.ts";
import { leftovers } from "../mechanical.ts";
import type { ReviewEnding } from "../proposal.ts";
import type { Run } from "../run.ts";
import type { Assignment } from "../write/assignment.ts";
import { writePages } from "../write/write-pages.ts";
import { askReviewer, type ReviewScope, type Verdict } from "./verdict.ts";

export interface Reviewed {
  readonly drafts: Drafts;
  /** The reviewer's own. Those of the checks are found again from the drafts that survive. */
  readonly findings: readonly Finding[];
  readonly ending: ReviewEnding;
}

export function unreviewed(drafts: Drafts): Reviewed {
  return { drafts, findings: [], ending: { kind: "not-run" } };
}

/** Sends what the checks and the reviewer find back to the writer, until all is well or rounds or time run out. */
export async function review(run: Run, drafts: Drafts, scope?: ReviewScope): Promise<Reviewed> {
  run.onStage?.("review");
  const { enabled, max_rounds, max_wall_seconds } = run.settings.doc_review_loop;
  if (!enabled || max_rounds === 0) return unreviewed(drafts);

  const clock = new AbortController();
  const outOfTime = new Failure(`The review reached its limit of ${max_wall_seconds} seconds.`);
  const timer = setTimeout(() => {
    clock.abort(outOfTime);
  }, max_wall_seconds * 1000);
  try {
    return await reviewRounds(run, drafts, clock.signal, scope);
  } finally {
    clearTimeout(timer);
  }
}

async function reviewRounds(
  run: Run,
  written: Drafts,
  signal: AbortSignal,
  scope?: ReviewScope,
): Promise<Reviewed> {
  const raised = new Set<string>();
  let state = unreviewed(written);
  for (let round = 1; ; round++) {
    const { drafts } = state;
    const edits = editsOf(drafts);
    const hasWork = edits.length + (scope?.pages.length ?? 0) > 0;
    const verdict = hasWork ? await attempt(askReviewer(run, edits, signal, scope)) : undefined;
    if (verdict instanceof Failure)
      return { ...state, ending: { kind: "not-approved", why: verdict.message } };
    state = verdict ? judged(drafts, verdict, round) : unreviewed(drafts);

    const checked = await checkDrafts(run, drafts);
    const faults = faultsToRaise(run, checked, raised).filter(
      ({ path }) => !scope || scope.pages.includes(path) || drafts.get(path)?.edit,
    );
    // Suggestions earn no round: there is always another, and each rewrite risks correct text.
    const open = [...faults, ...(verdict?.blocking ?? [])];
    if (open.length === 0 || round >= run.settings.doc_review_loop.max_rounds) return state;

    state = { ...state, drafts: await writePages(run, open.map(mending), withSoundEdits(checked), signal) };
    if (open.every(({ path }) => state.drafts.get(path)?.edit?.text === drafts.get(path)?.edit?.text))
      return state;
  }
}

function judged(drafts: Drafts, { blocking, suggestions }: Verdict, rounds: number): Reviewed {
  const why = `Its findings were still open after round ${rounds}.`;
  const ending: ReviewEnding =
    blocking.length === 0 ? { kind: "approved", rounds } : { kind: "not-approved", why };
  return { drafts, findings: [...blocking, ...suggestions], ending };
}

/** Damage is raised until it is mended. A doubt is raised once, since the writer may know better. */
function faultsToRaise(run: Run, { drafts, damage, doubts }: CheckedDrafts, raised: Set<string>): Finding[] {
  const broken = leftovers(run, drafts).filter(({ fact }) => fact.event !== "deprecated" && !fact.survives);
  const keyOf = ({ path, message }: Finding): string => `${path} ${message}`;
  const fresh = [...doubts, ...broken].filter((finding) => !raised.has(keyOf(finding)));
  for (const finding of fresh) raised.add(keyOf(finding));
  return [...damage, ...fresh];
}

function mending({ path, line, message }: Finding): Assignment {
  const place = line === undefined ? "" : ` at line ${line}`;
  return { path, changes: [], instruction: `Mend this${place}, unless it is mistaken: ${message}` };
}
