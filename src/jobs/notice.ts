import { messageOf } from "../failure.ts";
import type { Services } from "./services.ts";

const TIMEOUT_MS = 10_000;

/** Posts to the operator's chat. It is a job of its own, so that no trouble here can touch a run. */
export async function sendNotice(
  text: string,
  { operator, log, signal, willRetry }: Services,
): Promise<"sent" | "unsent"> {
  if (operator.noticeUrl === undefined || operator.isDryRun) return "unsent";
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const status = await fetch(operator.noticeUrl, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ text }),
    // Only the operator chooses where this goes.
    redirect: "manual",
    signal: AbortSignal.any([timeout, signal ?? timeout]),
  }).then(
    async (response) => {
      await response.body?.cancel();
      return response.status;
    },
    (error: unknown) => messageOf(error),
  );
  if (typeof status === "number" && status < 300) return "sent";

  const problem = `DOCNERD_NOTICE_URL did not take a notice (${status}).`;
  const mayPass = typeof status === "string" || status === 429 || status >= 500;
  if (mayPass && willRetry) throw new Error(problem);
  log.warn(`${problem} Check that it is an incoming webhook's address.`);
  return "unsent";
}
