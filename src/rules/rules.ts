/** A team's writing rules: all of them for the model, and the parts that code can check. */
export interface Rules extends CheckableRules {
  readonly groups: readonly RuleGroup[];
}

/** One rules file, whole, as it reaches the writer and the reviewer. */
export interface RuleGroup {
  readonly name: string;
  readonly text: string;
}

export interface CheckableRules {
  readonly sentenceMaxWords?: number;
  readonly headingStyle?: "sentence_case" | "title_case";
  /** Headings that a new page must have. */
  readonly requiredSections: readonly string[];
  /** From the term to avoid to the term to use. */
  readonly preferredTerms: ReadonlyMap<string, string>;
  readonly bannedTerms: readonly string[];
  readonly allowsNewPages: boolean;
}
