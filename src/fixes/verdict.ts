/** Whether a name on a page means the thing that a fact is about. */
export type Verdict =
  | { readonly kind: "proven"; readonly confidence: number; readonly reason: string }
  | { readonly kind: "doubtful" }
  | { readonly kind: "namesake" };

export const DOUBTFUL: Verdict = { kind: "doubtful" };
export const NAMESAKE: Verdict = { kind: "namesake" };

/** The figures order the kinds of evidence; they are not measured rates. */
const CONFIDENCE = { owner: 0.95, name: 0.9, context: 0.8 } as const;

export function provenBy(evidence: keyof typeof CONFIDENCE, reason: string): Verdict {
  return { kind: "proven", confidence: CONFIDENCE[evidence], reason };
}

export function isOwned(verdict: Verdict): boolean {
  return verdict.kind === "proven" && verdict.confidence === CONFIDENCE.owner;
}

export function doubtfulIf(plausible: boolean): Verdict {
  return plausible ? DOUBTFUL : NAMESAKE;
}

/** A place that a fact makes wrong, with the edit that would put it right. */
export interface Claim {
  readonly line: number;
  readonly verdict: Verdict;
  readonly edit?: Edit;
}

/** Offsets are in the page's exact text. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}
