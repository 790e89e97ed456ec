import { z } from "zod";
import type { Reading } from "./caller.ts";

/** Reads the JSON object in a reply, which a model may have wrapped in a fence or a sentence. */
export function readJson<Answer>(reply: string, schema: z.ZodType<Answer>): Reading<Answer> {
  let value: unknown;
  try {
    value = JSON.parse(reply.slice(reply.search(/\{\s*"/), reply.lastIndexOf("}") + 1));
  } catch {
    return { problem: "The reply is not one valid JSON object." };
  }
  const parsed = schema.safeParse(value);
  if (parsed.success) return { answer: parsed.data };
  return {
    problem: `The JSON does not have the shape that was asked for.\n${z.prettifyError(parsed.error)}`,
  };
}
