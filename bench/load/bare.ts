import { run } from "probot";

// The yardstick: all that Probot does for a webhook, and nothing more.
await run((app) => {
  app.on("issue_comment.created", () => undefined);
});
