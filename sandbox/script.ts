import type { Adequacy } from "../src/pipeline/adequacy/adequacy.ts";
import { tag } from "../src/pipeline/prompt-text.ts";
import type { Stage as ShownStage } from "../src/pipeline/propose.ts";
import { paragraphs } from "../src/text/compose.ts";
import type { MessagesOptions, ScriptedReply, ScriptedRequest } from "./messages/server.ts";

/** Describing pages takes a call, but has no line of progress. */
type Stage = ShownStage | "describe";

export interface ScriptCall {
  readonly request: ScriptedRequest;
  /** The page, in a call to the writer. */
  readonly path?: string;
  /** All the text of the request: system prompt and turns. */
  readonly prompt: string;
  /** How many calls for this stage and path came before this one: 0 on the first. */
  readonly count: number;
}

export type Script = Readonly<Record<Stage, (call: ScriptCall) => ScriptedReply | Promise<ScriptedReply>>>;

interface ScriptedChange {
  readonly summary: string;
  readonly sources?: readonly {
    readonly file: string;
    readonly firstLine: number;
    readonly lastLine?: number;
    readonly side?: "before" | "after";
  }[];
}

interface ChosenPage {
  readonly path: string;
  readonly changes?: readonly number[];
  readonly why?: string;
}

interface Writing {
  readonly why: string;
  readonly documents?: readonly number[];
  readonly already?: readonly number[];
  readonly edits?: readonly { readonly find: string; readonly replace: string }[];
  /** The whole text of a page that does not exist yet. */
  readonly newPage?: string;
}

interface ScriptedFinding {
  readonly path: string;
  readonly message: string;
  /** True unless given. */
  readonly blocking?: boolean;
}

const STAGES: readonly Stage[] = ["narrative", "triage", "write", "adequacy", "review", "describe"];
const TASK = /^<task name="(\w+)"(?: path=("(?:[^"\\]|\\.)*"))?/gm;
const UNEVENTFUL: Partial<Script> = {
  adequacy: () => adequacyReply(),
  review: () => verdictReply(),
  describe: ({ prompt }) => describeReply(prompt),
};
const DESCRIBED_PAGE = /^<page number="(\d+)" path=(".*")>$/gm;
const SUMMARY_LENGTH = 900;

/** A `respond` for the Messages sandbox. Unless scripted, the stages after the writer find nothing amiss. */
export function scriptedModel(script: Partial<Script>): MessagesOptions["respond"] {
  const counts = new Map<string, number>();
  return (request) => {
    const { stage, path } = taskOf(request);
    const answer = script[stage] ?? UNEVENTFUL[stage];
    if (!answer) throw new Error(`Nothing is scripted for the ${stage} stage.`);
    const key = `${stage} ${path ?? ""}`;
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    const prompt = paragraphs(...request.system, ...request.turns.map(({ text }) => text));
    return answer({ request, path, prompt, count });
  };
}

export function stageOf(request: ScriptedRequest): Stage {
  return taskOf(request).stage;
}

function taskOf({ turns }: ScriptedRequest): { stage: Stage; path?: string } {
  // The real task comes last: a page or a diff before it may hold a lookalike.
  const [, name, quotedPath] = [...(turns[0]?.text ?? "").matchAll(TASK)].at(-1) ?? [];
  const stage = STAGES.find((known) => known === name);
  if (!stage) throw new Error("The prompt ends with no known <task>.");
  return { stage, path: quotedPath && String(JSON.parse(quotedPath)) };
}

/** The changes are numbered from 1, in this order. */
export function narrativeReply(
  changes: readonly ScriptedChange[],
  markdown: string = changes.map(({ summary }) => summary).join(" ") || "Nothing changes for users.",
): string {
  return JSON.stringify({
    changes: changes.map(({ summary, sources = [] }) => ({
      summary,
      sources: sources.map((cited) => ({ side: "after", lastLine: cited.firstLine, ...cited })),
    })),
    markdown,
  });
}

export function triageReply(pages: readonly ChosenPage[]): string {
  return JSON.stringify({
    pages: pages.map((page) => ({ changes: [1], why: "It covers the subject.", ...page })),
  });
}

export function writerReply({ why, documents = [], already = [], edits = [], newPage }: Writing): string {
  return paragraphs(
    tag("why", why),
    tag("documents", documents.join(", ")),
    tag("already", already.join(", ")),
    ...edits.map(({ find, replace }) => tag("edit", `${tag("find", find)}\n${tag("replace", replace)}`)),
    newPage !== undefined && tag("new_page", newPage),
  );
}

export function adequacyReply({ gaps = [], leftOut = [] }: Partial<Adequacy> = {}): string {
  return JSON.stringify({ gaps, leftOut });
}

export function describeReply(
  prompt: string,
  summaryOf = (path: string): string =>
    `A summary of ${path}.`.padEnd(SUMMARY_LENGTH, " It covers one subject."),
): string {
  const descriptions = [...prompt.matchAll(DESCRIBED_PAGE)].map(([, number = "", path = ""]) =>
    tag("description", summaryOf(String(JSON.parse(path))), { number }),
  );
  return paragraphs(...descriptions);
}

/** Approves unless a finding is blocking. */
export function verdictReply(scripted: readonly ScriptedFinding[] = []): string {
  const findings = scripted.map((finding) => ({ blocking: true, ...finding }));
  return JSON.stringify({ approved: !findings.some(({ blocking }) => blocking), findings });
}
