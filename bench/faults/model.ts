import { story } from "../../sandbox/demo/story.ts";
import type { MessagesOptions } from "../../sandbox/messages/server.ts";
import { scriptedModel } from "../../sandbox/script.ts";
import type { Dice } from "./dice.ts";

export interface ModelCounts {
  brokenStreams: number;
  modelErrors: number;
  /** Whole replies, whether or not the asker lived to read them. */
  paid: number;
  /** Those among them that the same request had already paid for. */
  paidTwice: number;
}

const FAULT_ODDS = 16;
const TAG = /\(request \d+\)/;

/** Goes in a pull request's title and from there into the narrative, so that prompts tell whose they are. */
export function tagFor(request: number): string {
  return `(request ${request})`;
}

/** The demo's model, which now and then fails or breaks off. */
export function flakyModel(dice: Dice): { respond: MessagesOptions["respond"]; counts: ModelCounts } {
  const counts = { brokenStreams: 0, modelErrors: 0, paid: 0, paidTwice: 0 };
  const answered = new Set<string>();
  const script = scriptedModel({
    ...story,
    narrative: ({ prompt }) => story.narrative().replaceAll("`--jobs`", `$& ${TAG.exec(prompt)?.[0] ?? ""}`),
  });

  const respond: MessagesOptions["respond"] = async (request) => {
    const reply = await script(request);
    if (dice.oneIn(FAULT_ODDS)) {
      if (dice.oneIn(3)) {
        counts.modelErrors += 1;
        return { status: dice.pick([429, 500, 529]) };
      }
      counts.brokenStreams += 1;
      return { text: "The reply so f", breaks: dice.pick(["error-event", "disconnect", "ends-early"]) };
    }
    const prompt = JSON.stringify(request);
    counts.paid += 1;
    if (answered.has(prompt)) counts.paidTwice += 1;
    // Page summaries are asked for in the same words by every request.
    if (TAG.test(prompt)) answered.add(prompt);
    return reply;
  };
  return { respond, counts };
}
