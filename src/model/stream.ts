import type Anthropic from "@anthropic-ai/sdk";
import type { ModelReply, ModelRequest, Usage } from "../pipeline/model.ts";

/** One call to the API. One that broke still reports what it was billed. */
export type Attempt =
  | { readonly kind: "answered"; readonly reply: ModelReply }
  | { readonly kind: "broken"; readonly error: unknown; readonly usage: Usage };

export const NO_USAGE: Usage = { input: 0, output: 0, cacheRead: 0, cacheWrite: 0 };

export async function streamReply(
  client: Anthropic,
  params: Anthropic.MessageCreateParamsStreaming,
  { signal, onStart }: Pick<ModelRequest, "signal" | "onStart">,
): Promise<Attempt> {
  let text = "";
  let usage = NO_USAGE;
  let stopReason: Anthropic.StopReason | null = null;
  let stopped = false;
  try {
    for await (const event of await client.messages.create(params, { signal })) {
      if (event.type === "message_start") {
        usage = updated(usage, event.message.usage);
        onStart?.();
      } else if (event.type === "content_block_delta" && event.delta.type === "text_delta") {
        text += event.delta.text;
      } else if (event.type === "message_delta") {
        usage = updated(usage, event.usage);
        stopReason = event.delta.stop_reason;
      } else if (event.type === "message_stop") {
        stopped = true;
      }
    }
  } catch (error) {
    return { kind: "broken", error, usage };
  }
  return stopped
    ? { kind: "answered", reply: { text, ending: endingOf(stopReason), usage } }
    : { kind: "broken", error: new Error("The reply ended early."), usage };
}

function endingOf(reason: Anthropic.StopReason | null): ModelReply["ending"] {
  switch (reason) {
    case "end_turn":
      return "complete";
    case "refusal":
      return "refused";
    case "model_context_window_exceeded":
      return "window-full";
    // We send no tools and no stop sequences, so any other reason means that the answer is unfinished.
    default:
      return "cut-off";
  }
}

/** The stream's counts are running totals, and an event may leave some out. */
function updated(usage: Usage, counts: Anthropic.Usage | Anthropic.MessageDeltaUsage): Usage {
  return {
    input: counts.input_tokens ?? usage.input,
    output: counts.output_tokens,
    cacheRead: counts.cache_read_input_tokens ?? usage.cacheRead,
    cacheWrite: counts.cache_creation_input_tokens ?? usage.cacheWrite,
  };
}
