import type { ApplicationFunctionOptions, Probot } from "probot";
import { createApp } from "./app/app.ts";

export { parseCommand, type Command } from "./commands/parse.ts";

/** The Probot app, for a server of your own. `docnerd serve` is the usual way to run it. */
export default async function docNerd(
  probot: Probot,
  options?: Partial<ApplicationFunctionOptions>,
): Promise<void> {
  // A Probot that runs without a server has nowhere to add routes, and throws when asked to.
  const addHandler: ApplicationFunctionOptions["addHandler"] = (handler) => {
    try {
      options?.addHandler?.(handler);
    } catch (error) {
      probot.log.info({ err: error }, "There is no server, so /health and /metrics are not served");
    }
  };
  (await createApp(probot, probot, addHandler, process.env)).start();
}
