import type { Logger } from "pino";
import { createClaude } from "../model/claude.ts";
import type { Operator } from "./operator.ts";
import type { Services } from "./services.ts";

/** Settings hold a key or an endpoint only where the host honours them: their loader drops them elsewhere. */
export function claudeFor({ anthropic }: Operator, log?: Pick<Logger, "warn">): Services["modelFor"] {
  return ({ llm }) => {
    const apiKey = llm.api_key ?? anthropic.apiKey;
    return apiKey === undefined
      ? undefined
      : createClaude({ apiKey, baseUrl: llm.base_url ?? anthropic.baseUrl, log });
  };
}
