import { createNodeMiddleware, type Webhooks } from "@octokit/webhooks";
import { Probot } from "probot";

/**
 * A Probot that hands its deliveries straight to `events`. Its own route builds a GitHub client and a
 * logger for each delivery, and intake needs neither.
 */
export function probotDeliveringTo(events: Webhooks): typeof Probot {
  return class extends Probot {
    override getNodeMiddleware(): ReturnType<Probot["getNodeMiddleware"]> {
      return Promise.resolve(createNodeMiddleware(events, { path: this.webhookPath, log: this.log }));
    }
  };
}
