import { expect, test } from "vitest";
import { ERROR, openStage } from "./stage.ts";

const HALF = "q7Vd2LmX9rTb4Kz1";

test.each([
  ["the operator's secret", `${HALF}$&_#12*${HALF}`],
  ["an unknown key", `sk-ant-api03-Zk_-${HALF}${HALF}`],
])("%s that Markdown would escape stays out of a reply", async (kind, secret) => {
  const { ask } = await openStage({
    env: kind === "an unknown key" ? {} : { DOCNERD_ADMIN_TOKEN: secret },
    script: {
      triage() {
        throw new Error(`The gateway saw ${secret} today`);
      },
    },
  });
  const reply = await ask();
  expect(reply).toContain(ERROR);
  expect(reply).toContain("redacted");
  expect(reply).not.toContain(HALF);
});
