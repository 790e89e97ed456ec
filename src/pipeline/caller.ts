import type { z } from "zod";
import { Failure } from "../failure.ts";
import type { Settings } from "../settings/schema.ts";
import type { Budget } from "./budget.ts";
import { ModelFailure, type Model, type ModelReply, type ModelRequest, type Turn } from "./model.ts";
import type { Receipt } from "./receipt.ts";

/** One thing to ask the model, and how to read its answer. */
export interface Question<Answer> {
  /** Names the question in messages, as in "the narrative". */
  readonly subject: string;
  readonly modelKey: "model" | "fast_model";
  /** `room` is 1 at first. It halves each time the prompt overflows the model's window. */
  readonly prompt: (room: number) => { readonly system: readonly string[]; readonly user: string };
  readonly answerTokens: number;
  readonly schema?: z.ZodType;
  readonly read: (reply: string) => Reading<Answer>;
  readonly signal?: AbortSignal;
  readonly onStart?: () => void;
}

/** A `problem` goes back to the model, so it says what to send instead. */
export type Reading<Answer> = { readonly answer: Answer } | { readonly problem: string };

/** The model answered, but with nothing that may be used. */
class UnusableReply extends Failure {}

const THINKING_TOKENS = 8192;
const MAX_REPAIRS = 2;
const LEAST_ROOM = 1 / 32;

/** Asks the model for one run: repairs unreadable answers and shrinks long prompts. */
export class Caller {
  readonly notices = new Set<string>();

  constructor(
    private readonly model: Model,
    private readonly budget: Budget,
    private readonly settings: Settings,
    private readonly signal?: AbortSignal,
  ) {}

  get receipt(): Receipt {
    return this.budget.receipt;
  }

  async ask<Answer>(question: Question<Answer>): Promise<Answer> {
    const repairs: Turn[] = [];
    let room = 1;
    for (;;) {
      const { system, user } = question.prompt(room);
      const reply = await this.call(question, system, [{ role: "user", text: user }, ...repairs]);
      if (reply === undefined || reply.ending === "window-full") {
        room = this.shrink(question.subject, room);
        continue;
      }
      const reading = question.read(completeText(reply, question.subject));
      if ("answer" in reading) return reading.answer;
      if (repairs.length === 2 * MAX_REPAIRS) {
        const [problem] = reading.problem.split("\n");
        throw new UnusableReply(
          `Claude's answer for ${question.subject} was unusable ${MAX_REPAIRS + 1} times. ${problem ?? ""}`,
        );
      }
      repairs.push(
        { role: "assistant", text: reply.text.trim() || "(no text)" },
        { role: "user", text: `${reading.problem}\n\nNothing was applied. Send your whole answer again.` },
      );
    }
  }

  /** Undefined when the prompt does not fit the model's window. */
  private async call(
    question: Question<unknown>,
    system: readonly string[],
    turns: readonly Turn[],
  ): Promise<ModelReply | undefined> {
    const { api_max_retries, api_retry_base_delay_seconds } = this.settings.doc_generation.phased;
    const model = this.settings.llm[question.modelKey];
    const signal = AbortSignal.any([this.signal, question.signal].filter((given) => given !== undefined));
    signal.throwIfAborted();
    try {
      const request: ModelRequest = {
        model,
        system,
        turns,
        maxTokens: question.answerTokens + THINKING_TOKENS,
        // One effort for each model: changing it between calls would break the cached prefix.
        effort: question.modelKey === "model" ? "medium" : "low",
        schema: question.schema,
        retry: { maxRetries: api_max_retries, baseDelayMs: api_retry_base_delay_seconds * 1000 },
        signal,
        onStart: question.onStart,
      };
      return await this.budget.spend(this.model, request, question.subject);
    } catch (error) {
      if (!(error instanceof ModelFailure)) throw error;
      if (error.kind === "prompt-too-long") return undefined;
      if (error.kind !== "unknown-model") throw error;
      const repair = `Change \`llm.${question.modelKey}\` in your settings, or remove it to use the default.`;
      throw new ModelFailure(error.kind, `Anthropic has no model \`${model}\`. ${repair}`, { cause: error });
    }
  }

  private shrink(subject: string, room: number): number {
    if (room <= LEAST_ROOM) {
      throw new Failure(
        `The prompt for ${subject} overflows the model's window even when shortened. Choose a model with a larger window, or shorten the rules.`,
      );
    }
    this.notices.add(
      `The prompt for ${subject} overflowed the model's window, so its least relevant text was left out.`,
    );
    return room / 2;
  }
}

function completeText({ ending, text }: ModelReply, subject: string): string {
  if (ending === "refused") throw new UnusableReply(`Claude declined to answer for ${subject}.`);
  if (ending !== "complete") {
    throw new UnusableReply(
      `Claude's answer for ${subject} was cut off at its token limit, so none of it was used. Split the pull request, or raise the limits under \`doc_generation.phased\`.`,
    );
  }
  return text;
}

/** Lets a run go on without one step. Bugs and cancellations still end it. */
export async function attempt<Result>(step: Promise<Result>): Promise<Result | Failure> {
  try {
    return await step;
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}
