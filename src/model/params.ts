import type Anthropic from "@anthropic-ai/sdk";
import { zodOutputFormat } from "@anthropic-ai/sdk/helpers/zod";
import type { ModelRequest } from "../pipeline/model.ts";

/** A part of `output_config` that older models refuse. */
export type Feature = "effort" | "format";

/** Thinking and sampling are left unset: current models refuse most values of either. */
export function buildParams(
  request: ModelRequest,
  lacking: readonly Feature[],
): Anthropic.MessageCreateParamsStreaming {
  // Only the schema is taken. The helper's parser throws on a cut-off reply and hides the stop reason.
  const schema = request.schema && zodOutputFormat(request.schema).schema;
  const system = request.system.filter((text) => text.trim() !== "").map(cachedBlock);
  const config: Anthropic.OutputConfig = lacking.includes("effort") ? {} : { effort: request.effort };
  if (schema && lacking.includes("format")) system.push(schemaBlock(schema));
  else if (schema) config.format = { type: "json_schema", schema };
  return {
    model: request.model,
    max_tokens: request.maxTokens,
    stream: true,
    messages: request.turns.map(({ role, text }) => ({ role, content: sendable(text) })),
    ...(system.length > 0 && { system }),
    ...(Object.keys(config).length > 0 && { output_config: config }),
  };
}

/** A model that is only asked for JSON, and not held to it, tends to fence it. */
export function unfenced(text: string): string {
  return /^```(?:json)?\n(.*)\n```$/s.exec(text.trim())?.[1] ?? text;
}

function cachedBlock(text: string): Anthropic.TextBlockParam {
  return { type: "text", text: sendable(text), cache_control: { type: "ephemeral" } };
}

function schemaBlock(schema: object): Anthropic.TextBlockParam {
  const text = `Reply with one JSON value that fits this schema, and nothing else:\n${JSON.stringify(schema)}`;
  return { type: "text", text };
}

/** The API refuses a blank turn, and the half of a surrogate pair that shortening a text can leave. */
function sendable(text: string): string {
  return text.trim() === "" ? "(empty)" : text.replace(/\p{Surrogate}/gu, "\uFFFD");
}
