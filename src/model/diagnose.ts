import { APIError } from "@anthropic-ai/sdk";
import { messageOf } from "../failure.ts";
import { ModelFailure, type ModelFailureKind } from "../pipeline/model.ts";
import { retryAfterMs } from "../backoff.ts";
import type { Feature } from "./params.ts";

/** What to do about a failed call. `failure` is for the user, should we give up. */
export type Diagnosis = { readonly failure: ModelFailure } & (
  | { readonly next: "stop" }
  | { readonly next: "retry"; readonly afterMs: number }
  | { readonly next: "drop"; readonly feature: Feature }
);

const MAX_DETAIL_LENGTH = 300;

export function diagnose(error: unknown, model: string, apiKey: string): Diagnosis {
  const api = isApiError(error) ? error : undefined;
  const status = api?.status;
  // A gateway in front of the API may quote the request's headers.
  const detail = (api?.apiMessage ?? messageOf(error)).replaceAll(apiKey, "***").slice(0, MAX_DETAIL_LENGTH);
  const failure = (kind: ModelFailureKind, message: string): ModelFailure =>
    new ModelFailure(kind, `${message} (${status === undefined ? "" : `${status}: `}${detail})`);
  const stop = (kind: ModelFailureKind, message: string): Diagnosis => ({
    next: "stop",
    failure: failure(kind, message),
  });

  if (api && isOutOfMoney(api, detail)) {
    return stop(
      "spend-limit",
      "The Anthropic account has reached its spend limit. Raise it, then ask again.",
    );
  }
  if (!api || isTransient(api)) {
    return {
      next: "retry",
      afterMs: retryAfterMs(api?.headers?.get("retry-after")) ?? 0,
      failure: failure("unavailable", "Claude is unavailable. Ask again in a few minutes."),
    };
  }
  if (status === 401 || status === 403) {
    return stop("bad-key", "Anthropic refused the API key. The operator should check ANTHROPIC_API_KEY.");
  }
  if (status === 404) {
    return stop("unknown-model", `Anthropic has no model "${model}". Name a current one in the settings.`);
  }
  if (status === 413 || /prompt is too long|exceed context limit/i.test(detail)) {
    return stop(
      "prompt-too-long",
      `The prompt is too long for ${model}. Choose a model with a larger window.`,
    );
  }
  const rejected = failure("rejected", `Anthropic rejected the request to ${model}.`);
  const feature = refusedFeature(detail);
  return feature ? { next: "drop", feature, failure: rejected } : { next: "stop", failure: rejected };
}

function isApiError(error: unknown): error is APIError {
  return error instanceof APIError;
}

function isOutOfMoney({ errorCode, type }: APIError, detail: string): boolean {
  return (
    errorCode === "enforced_spend_limit_reached" ||
    type === "billing_error" ||
    /credit balance is too low|reached your specified .*usage limits/i.test(detail)
  );
}

function isTransient({ status, type }: APIError): boolean {
  // Connection errors and errors in the middle of a stream have no status.
  if (status === undefined) return type !== "invalid_request_error";
  return status >= 500 || [408, 409, 429].includes(status);
}

/** The API has no code for these refusals. A complaint about the schema itself is not one of them. */
function refusedFeature(detail: string): Feature | undefined {
  if (/format\.schema/.test(detail)) return undefined;
  if (/\beffort\b/i.test(detail)) return "effort";
  return /output[_ ]format|output_config\.format|structured output/i.test(detail) ? "format" : undefined;
}
