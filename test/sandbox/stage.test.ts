import { expect, it } from "vitest";
import { openStage } from "../e2e/stage.ts";

it("sends events in order, and waits for their work", async () => {
  const { github, source, pull, send } = await openStage();
  const body = "@docNerd, doc for core/v9";
  await send(source.pushEvent("main"), source.comment(pull.number, { author: "maintainer", body }));
  expect(github.deliveries.map(({ event }) => event.name)).toEqual(["push", "issue_comment"]);
  expect(source.comments(pull.number).at(-1)?.body).toContain("core/v9");
});
