import { expect, test } from "vitest";
import { stageOf } from "../../sandbox/script.ts";
import { tag } from "../../src/pipeline/prompt-text.ts";
import { docnerd, scratch } from "../support/cli.ts";
import { DONE, ERROR, openStage, settings, TARGET } from "../e2e/stage.ts";
import { OLD_CONFIG, OLD_RULES } from "./old-repository.ts";

const ASK = `@scribe, write up ${TARGET}`;
const NO_TARGET = { TARGET_REPO_OWNER: undefined, TARGET_REPO_NAME: undefined };
const oldSource = (config = OLD_CONFIG) => ({ files: { "config.yaml": config, ...OLD_RULES } });

test("an old config.yaml and rules folder steer a whole run, and only its credentials warn", async () => {
  const { ask, docs, source, messages } = await openStage({ source: oldSource(), env: NO_TARGET });
  const reply = await ask(ASK);
  expect(reply).toContain(DONE);
  expect([...reply.matchAll(/line \d+: `([\w.]+)`/g)].map(([, key]) => key)).toEqual([
    "source_repo.token",
    "target_repo.token",
    "llm.api_key",
    "llm.base_url",
  ]);
  expect(docs.pulls).toMatchObject([
    { head: { branch: "scribe/42-core-v7.1" }, body: expect.stringContaining(source.urlOf(42)) },
  ]);
  const writer = messages.calls.find((call) => stageOf(call) === "write");
  expect(writer?.model).toBe("claude-opus-5-5");
  expect(writer?.system.join()).toContain("calm and direct");
});

test("mode: legacy loads as many pages as the old name max_files says", async () => {
  const { ask, messages } = await openStage({
    source: oldSource(OLD_CONFIG.replace("mode: phased", "mode: legacy")),
    script: { write: () => tag("left_out", "Code fixed it.", { change: "1" }) },
  });
  expect(await ask(ASK)).toContain(DONE);
  const writer = messages.calls.find((call) => stageOf(call) === "write");
  expect(writer?.system.at(-1)?.match(/^<(page|preview)(?= )/gm)).toEqual(["<page", "<page", "<preview"]);
});

test(".github/docnerd.yml goes over the owner's settings, and replaces config.yaml", async () => {
  const { ask, docs, github } = await openStage({
    source: { files: { ...oldSource().files, ".github/docnerd.yml": "branch_prefix: ours" } },
  });
  github.createRepo("acme/.github", settings("branch_prefix: owners\ntrigger_phrase: /docs"));
  expect(await ask(`/docs ${TARGET}`)).toContain(DONE);
  expect(docs.pulls).toMatchObject([{ head: { branch: "ours/42-core-v7.1" } }]);
});

test("an unrelated config.yaml is not read, and a work branch's odd characters become hyphens", async () => {
  const { ask, docs } = await openStage({
    source: { files: { "config.yaml": "port: 8080\nhost: localhost\nllm:\n  model: another-tools\n" } },
  });
  docs.setBranch("core/v7+lts_1.x", TARGET);
  expect(await ask("@docNerd, doc for core/v7+lts_1.x")).toContain(DONE);
  expect(docs.pulls).toMatchObject([{ head: { branch: "docnerd/42-core-v7-lts_1.x" } }]);
});

test("the old example's arrows get a reply with the right form", async () => {
  const { ask } = await openStage({
    source: { files: { "rules/terminology.yaml": 'preferred_terms:\n  "config" -> "configuration"\n' } },
  });
  const reply = await ask();
  expect(reply).toContain(ERROR);
  expect(reply).toContain('"config": "configuration"');
});

test("a file named on the command line supplies the key, the endpoint and both tokens", async () => {
  const { github, messages, docs } = await openStage();
  const config = JSON.stringify({
    source_repo: { token: github.tokenFor("reader") },
    target_repo: { name: "larder-docs", token: github.tokenFor("maintainer") },
    llm: { api_key: messages.env.ANTHROPIC_API_KEY, base_url: messages.url },
  });
  const result = await docnerd(["run", "acme/larder#42", "--branch", TARGET, "--config", "old.yaml"], {
    cwd: scratch({ "old.yaml": config }),
    // Should the file be ignored, the call still stays on this machine, and is refused.
    env: { GITHUB_API_URL: github.url, ANTHROPIC_API_KEY: "wrong", ANTHROPIC_BASE_URL: github.url },
  });
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining(DONE) });
  expect(docs.pulls).toMatchObject([{ author: "maintainer" }]);
});
