/** Whether a name on a page means the thing that a fact is about. */
export type Judgement =
  | { readonly kind: "proven"; readonly confidence: number; readonly reason: string }
  | { readonly kind: "doubtful" }
  | { readonly kind: "namesake" };

export const DOUBTFUL: Judgement = { kind: "doubtful" };
export const NAMESAKE: Judgement = { kind: "namesake" };

/** The figures order the kinds of evidence; they are not measured rates. */
const CONFIDENCE = { owner: 0.95, name: 0.9, context: 0.8 } as const;

export function provenBy(evidence: keyof typeof CONFIDENCE, reason: string): Judgement {
  return { kind: "proven", confidence: CONFIDENCE[evidence], reason };
}

export function isOwned(judgement: Judgement): boolean {
  return judgement.kind === "proven" && judgement.confidence === CONFIDENCE.owner;
}

export function doubtfulIf(plausible: boolean): Judgement {
  return plausible ? DOUBTFUL : NAMESAKE;
}

/** A place that a fact makes wrong, with the splice that would put it right. */
export interface Claim {
  readonly line: number;
  readonly judgement: Judgement;
  readonly splice?: Splice;
}

/** Text to put in place of a stretch of a page. Offsets are in the page's exact text. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}
