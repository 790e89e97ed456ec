import Anthropic, { APIError } from "@anthropic-ai/sdk";
import { messageOf } from "../failure.ts";
import type { ClaudeOptions } from "./claude.ts";

export type Survey =
  | { readonly kind: "answered"; readonly unknown: readonly string[]; readonly offered: readonly string[] }
  | { readonly kind: "bad-key" | "no-models-api" | "unavailable"; readonly detail: string };

const MAX_DETAIL_LENGTH = 200;

/** Tries a key and some models' names on the Models API, which costs no tokens. */
export async function surveyModels(
  models: readonly string[],
  { apiKey, baseUrl }: ClaudeOptions,
  signal: AbortSignal,
): Promise<Survey> {
  const client = new Anthropic({ apiKey, baseURL: baseUrl ?? null, maxRetries: 0, logLevel: "off" });
  try {
    const offered = (await client.models.list({ limit: 1000 }, { signal })).data.map(({ id }) => id);
    if (offered.length === 0) return { kind: "no-models-api", detail: "it lists no models" };
    const unknown = [];
    for (const model of models) {
      if (!offered.includes(model) && !(await isAlias(client, model, signal))) unknown.push(model);
    }
    return { kind: "answered", unknown, offered };
  } catch (error) {
    // A gateway in front of the API may quote the request's headers.
    const said = messageOf(error).replaceAll(apiKey, "***").replace(/\s+/g, " ");
    const status = statusOf(error);
    const detail = status === undefined ? said.slice(0, MAX_DETAIL_LENGTH) : `status ${status}`;
    return {
      kind: kindOf(status, baseUrl !== undefined),
      detail: signal.aborted ? "no answer in time" : detail,
    };
  }
}

/** The list leaves aliases out. */
async function isAlias(client: Anthropic, model: string, signal: AbortSignal): Promise<boolean> {
  try {
    await client.models.retrieve(model, {}, { signal });
    return true;
  } catch (error) {
    if (statusOf(error) === 404) return false;
    throw error;
  }
}

/** Some gateways answer 403 for a path that they do not serve, whatever the key. */
function kindOf(status: number | undefined, isGateway: boolean): Exclude<Survey["kind"], "answered"> {
  if (isGateway && [400, 403, 404, 405, 501].includes(status ?? 0)) return "no-models-api";
  return status === 401 || status === 403 ? "bad-key" : "unavailable";
}

function statusOf(error: unknown): number | undefined {
  const status: unknown = error instanceof APIError ? error.status : undefined;
  return typeof status === "number" ? status : undefined;
}
