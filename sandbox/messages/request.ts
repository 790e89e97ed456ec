import { z } from "zod";
import { tokensIn, type ModelTraits } from "./models.ts";
import { schemaFault } from "./schema-rules.ts";

const ERROR_TYPES: Readonly<Record<number, string>> = {
  400: "invalid_request_error",
  401: "authentication_error",
  402: "billing_error",
  403: "permission_error",
  404: "not_found_error",
  413: "request_too_large",
  429: "rate_limit_error",
  529: "overloaded_error",
};

export interface ErrorReply {
  readonly status: number;
  readonly type?: string;
  readonly message?: string;
  /** `details.error_code`, such as `enforced_spend_limit_reached`. */
  readonly errorCode?: string;
  readonly headers?: Readonly<Record<string, string>>;
}

export function errorBody({ status, errorCode, ...reply }: ErrorReply): object {
  const type = reply.type ?? ERROR_TYPES[status] ?? "api_error";
  const details = errorCode === undefined ? undefined : { error_code: errorCode };
  return { type: "error", error: { type, message: reply.message ?? type, details } };
}

const block = z.strictObject({
  type: z.literal("text"),
  text: z
    .string()
    .regex(/\S/, "text content blocks must contain non-whitespace text")
    .refine((text) => !/\p{Surrogate}/u.test(text), "no low surrogate in string"),
  cache_control: z
    .strictObject({ type: z.literal("ephemeral"), ttl: z.enum(["5m", "1h"]).optional() })
    .nullish(),
});
const content = z.preprocess(
  (value) => (typeof value === "string" ? [{ type: "text", text: value }] : value),
  z.array(block),
);
const NO_SAMPLING = "sampling parameters are not supported for this model";
const format = z.strictObject({ type: z.literal("json_schema"), schema: z.record(z.string(), z.unknown()) });

/** The text-only part of the Messages API, under the rules of the strictest current model. */
export const messagesRequest = z.strictObject({
  model: z.string(),
  max_tokens: z.int().min(1),
  stream: z.boolean().default(false),
  system: content.default([]),
  messages: z
    .array(z.strictObject({ role: z.enum(["user", "assistant"]), content }))
    .min(1, "at least one message is required")
    .refine(
      (turns) => turns.at(-1)?.role === "user",
      "This model does not support assistant message prefill",
    ),
  output_config: z
    .strictObject({
      effort: z.enum(["low", "medium", "high", "xhigh", "max"]).nullish(),
      format: format.nullish(),
    })
    .default({}),
  temperature: z.literal(1, NO_SAMPLING).optional(),
  top_p: z.never(NO_SAMPLING).optional(),
  top_k: z.never(NO_SAMPLING).optional(),
  thinking: z.object({ type: z.literal("adaptive", "only adaptive thinking is supported") }).optional(),
  tool_choice: z.object({ type: z.enum(["auto", "none"], "forced tool use is not supported") }).optional(),
  metadata: z.object({}).optional(),
});

export type MessagesRequest = z.infer<typeof messagesRequest>;
export type Block = z.infer<typeof block>;

const MAX_BREAKPOINTS = 4;

export function blocksOf(request: MessagesRequest): Block[] {
  return [...request.system, ...request.messages.flatMap((message) => message.content)];
}

export function promptTokens(request: MessagesRequest): number {
  return blocksOf(request).reduce((total, { text }) => total + tokensIn(text), 0);
}

/** Why the API would answer 400 to a well-formed request, if it would. */
export function requestFault(request: MessagesRequest, traits: ModelTraits): string | undefined {
  const { effort, format } = request.output_config;
  const breakpoints = blocksOf(request).filter((block) => block.cache_control).length;
  const tokens = promptTokens(request);
  if (breakpoints > MAX_BREAKPOINTS) {
    return `A maximum of ${MAX_BREAKPOINTS} blocks with cache_control may be provided. Found ${breakpoints}.`;
  }
  if (request.max_tokens > traits.maxOutput) {
    return `max_tokens: ${request.max_tokens} > ${traits.maxOutput}, which is the maximum for ${request.model}`;
  }
  if (tokens > traits.window) return `prompt is too long: ${tokens} tokens > ${traits.window} maximum`;
  if (effort && !traits.takesEffort) return "This model does not support the effort parameter.";
  if (format && !traits.takesFormat) return `'${request.model}' does not support output format.`;
  const fault = format ? schemaFault(format.schema) : undefined;
  return fault && `output_config.format.schema: ${fault}`;
}
