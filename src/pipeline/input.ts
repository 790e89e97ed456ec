import type { Change } from "../change/change.ts";
import type { Rules } from "../rules/rules.ts";
import type { Settings } from "../settings/schema.ts";
import type { Site } from "../site/site.ts";
import type { Budget } from "./budget.ts";
import type { Model } from "./model.ts";
import type { Narrative } from "./proposal.ts";
import type { Stage } from "./run.ts";
import type { Steering } from "./steering.ts";
import type { SummarySource } from "./summaries/store.ts";

export interface ProposalInput {
  readonly change: Change;
  /** May still be loading: the narrative does not need it. */
  readonly site: Site | Promise<Site>;
  readonly rules: Rules;
  readonly settings: Settings;
  /** Values that no edit may contain. */
  readonly secrets: readonly string[];
  /** Without one, only the fixes that the facts prove are made. */
  readonly model?: Model;
  readonly budget: Budget;
  /** From an earlier proposal for the same change, to save asking for it again. */
  readonly narrative?: Narrative;
  /** Without one, no summary is read or written. */
  readonly summaries?: SummarySource;
  readonly steering?: Steering;
  readonly signal?: AbortSignal;
  readonly onStage?: (stage: Stage) => void;
}
