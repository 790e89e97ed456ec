import { Failure, messageOf } from "../../failure.ts";
import { GitHubFailure } from "../../github/github.ts";

/** How one check came out. A skipped one has no repair: its detail names the check to mend first. */
export type Result =
  | { readonly status: "ok" | "skipped"; readonly detail: string }
  | { readonly status: "warning" | "problem"; readonly detail: string; readonly repair: string };

/** Results by the name of their check, in the order to read them. */
export type Results = Readonly<Record<string, Result>>;

/** With what later checks build on, if they can. */
export interface Found<Value> {
  readonly result: Result;
  readonly value?: Value;
}

export const ok = (detail: string): Result => ({ status: "ok", detail });
export const skipped = (detail: string): Result => ({ status: "skipped", detail });
export const warning = (detail: string, repair: string): Result => ({ status: "warning", detail, repair });
export const problem = (detail: string, repair: string): Result => ({ status: "problem", detail, repair });

export const listed = (items: Iterable<string>): string => new Intl.ListFormat("en-GB").format(items);

const REACH_GITHUB = "Check this machine's network, and GHE_HOST if it is set. Then run this again.";
/** The end of a failure's cause: a line break, or a full stop outside brackets. */
const END_OF_CAUSE = /\n+|(?<=\.) (?![^(]*\))/;

/** Runs a check so that nothing it throws can hide the others. */
export async function attempt<Value>(
  check: () => Found<Value> | Promise<Found<Value>>,
): Promise<Found<Value>> {
  try {
    return await check();
  } catch (error) {
    return { result: problemOf(error) };
  }
}

export function problemOf(error: unknown): Result {
  const message = messageOf(error);
  if (error instanceof Error && error.name === "TimeoutError")
    return problem("GitHub did not answer in time.", REACH_GITHUB);
  if (!(error instanceof Failure))
    return problem(`The check broke: ${message}`, "This is a bug of ours. Please report it.");
  const end = END_OF_CAUSE.exec(message)?.index ?? message.length;
  const isOutage = error instanceof GitHubFailure && error.kind === "unavailable";
  const repair = isOutage ? REACH_GITHUB : message.slice(end).trim();
  return problem(message.slice(0, end), repair || "Correct that, and run this again.");
}

/** Several results as one, which is as bad as the worst. Undefined when there is nothing to mend. */
export function worstOf(results: readonly Result[]): Result | undefined {
  const faults = results.filter((result) => "repair" in result);
  if (faults.length === 0) return undefined;
  const fault = faults.some(({ status }) => status === "problem") ? problem : warning;
  const lines = (texts: string[]): string => [...new Set(texts)].join("\n");
  return fault(lines(faults.map(({ detail }) => detail)), lines(faults.map(({ repair }) => repair)));
}
