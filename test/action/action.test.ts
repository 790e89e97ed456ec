import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { stageOf } from "../../sandbox/script.ts";
import { ASK, DONE, ERROR, openStage, settings, TARGET } from "../e2e/stage.ts";
import { scratch } from "../support/cli.ts";

const action = load(readFileSync("action.yml", "utf8"));

/** The stage's server gets no webhook here: the Action does all the work. */
async function openWorkflow(options = {}) {
  const stage = await openStage(options);
  const { github, messages, source } = stage;
  const inputs = {
    "target-owner": "acme",
    "target-name": "larder-docs",
    "github-token": github.tokenFor("maintainer"),
    "anthropic-api-key": messages.env.ANTHROPIC_API_KEY,
  };
  const comment = (body = ASK, author = "maintainer") => source.comment(42, { author, body });

  /** Starts the action as a runner does: in the workspace, with every declared input set, if only to "". */
  function run(event, given = {}, more = {}) {
    const cwd = scratch({ "event.json": JSON.stringify(event.payload) });
    const values = { ...inputs, ...given };
    const env = {
      PATH: process.env.PATH,
      GITHUB_EVENT_NAME: event.name,
      GITHUB_EVENT_PATH: join(cwd, "event.json"),
      GITHUB_API_URL: github.url,
      GITHUB_RUN_ATTEMPT: "1",
      ANTHROPIC_BASE_URL: messages.url,
      ...Object.fromEntries(
        Object.keys(action.inputs).map((name) => [`INPUT_${name.toUpperCase()}`, values[name] ?? ""]),
      ),
      ...more,
    };
    return new Promise((done) =>
      execFile(process.execPath, [resolve(action.runs.main)], { cwd, env }, (error, stdout, stderr) =>
        done({ status: error?.code ?? 0, log: stdout + stderr, reply: source.comments(42).at(-1) }),
      ),
    );
  }
  return { ...stage, comment, run };
}

test("a comment becomes a docs PR, and a re-run of the workflow posts nothing twice", async () => {
  const { comment, run, docs, source } = await openWorkflow();
  const event = comment();
  expect(await run(event)).toMatchObject({ status: 0, reply: { body: expect.stringContaining(DONE) } });
  expect(await run(event, {}, { GITHUB_RUN_ATTEMPT: "2" })).toMatchObject({ status: 0 });
  expect([source.comments(42).length, docs.pulls.length]).toEqual([3, 1]);
});

test("preview and guidance work, no docs PR is a draft, and the other commands name the App", async () => {
  const { comment, run, docs, messages } = await openWorkflow({
    source: settings("policy: { runs_per_day: 0 }"),
  });
  const answer = async (body) => (await run(comment(body))).reply.body;
  const branches = docs.branches();
  expect(await answer(`@docNerd preview for ${TARGET}`)).toContain("+| `--jobs <n>`");
  expect(docs.branches()).toEqual(branches);

  expect(await answer(`${ASK}, core/v7.0. Mention laptops.`)).toContain(DONE);
  expect(docs.pulls.map(({ draft }) => draft)).toEqual([false, false]);
  const writes = messages.calls.splice(0).filter((call) => stageOf(call) === "write");
  expect(JSON.stringify(writes.at(-1))).toContain("Mention laptops.");

  for (const command of ["status", "cancel", "revise add a tip", "wrong page docs/index.md"])
    expect(await answer(`@docNerd ${command}`)).toContain("needs the docNerd App");
  expect(messages.calls).toEqual([]);
});

test("the rules that need no memory hold, and a refusal does not fail the step", async () => {
  const { comment, run } = await openWorkflow({
    source: settings("policy: { branches: sdk/*, approvals: 1, passing_ci: true }"),
  });
  const { status, reply } = await run(comment());
  expect([status, reply.body.match(/(?<=^- `policy\.)\w+/gm)]).toEqual([
    0,
    ["branches", "approvals", "passing_ci"],
  ]);
});

test("bot-token replies, target-repo-token writes, and target-owner may be another owner", async () => {
  const { comment, run, github, source } = await openWorkflow();
  const docs = github.createRepo("elsewhere/site", {
    private: true,
    collaborators: { writer: "write", maintainer: "read" },
    files: {
      "mkdocs.yml": "site_name: Site\n",
      "docs/index.md": "# Site\n\nRun `larder backup --threads 4`.\n",
    },
  });
  const { status } = await run(comment("@docNerd, doc for main"), {
    "target-owner": "elsewhere",
    "target-name": "site",
    "target-repo-token": github.tokenFor("writer"),
    "bot-token": github.tokenFor("reader"),
    "anthropic-api-key": "",
  });
  expect(status).toBe(0);
  expect(source.comments(42).map(({ author }) => author)).toEqual(["maintainer", "reader", "reader"]);
  expect(docs.pulls.map(({ author }) => author)).toEqual(["writer"]);
});

test("docNerd does not answer its own comment, though it answers the token's owner", async () => {
  const { comment, run, github } = await openWorkflow();
  const { reply } = await run(comment("@docNerd"));
  expect(reply.body).toContain("doc for <branch>");
  expect(reply.body).not.toContain("status");
  github.requests.length = 0;
  expect(await run(comment(`${ASK}\n\n${reply.body}`))).toMatchObject({ status: 0 });
  expect(github.requests).toEqual([]);
});

test("the settings' credentials and plain-word trigger are honoured", async () => {
  const { comment, run, github, messages, source, docs } = await openWorkflow({
    source: { collaborators: { maintainer: "write", speaker: "write" } },
    docs: { collaborators: { writer: "write" } },
  });
  source.commit(
    "main",
    settings(`trigger_phrase: write docs for
llm: { api_key: ${messages.env.ANTHROPIC_API_KEY}, base_url: "${messages.url}" }
source_repo: { token: ${github.tokenFor("speaker")} }
target_repo: { token: ${github.tokenFor("writer")} }`),
  );
  const elsewhere = { ANTHROPIC_BASE_URL: github.url };
  const { reply } = await run(
    comment(`write docs for ${TARGET}`),
    { "anthropic-api-key": "another" },
    elsewhere,
  );
  expect(reply).toMatchObject({ author: "speaker", body: expect.stringContaining(DONE) });
  expect(docs.pulls.map(({ author }) => author)).toEqual(["writer"]);
});

test("a failed run replies, fails the step, and repeats no key from the settings", async () => {
  const key = "sandbox-anthropic-key";
  const { comment, run } = await openWorkflow({
    source: settings(`llm:\n  api_key: ${key}`),
    script: { ...story, narrative: () => ({ status: 400, message: `No good: ${key}` }) },
  });
  const { status, log, reply } = await run(comment(), { "anthropic-api-key": "" });
  expect(status).toBe(1);
  expect(reply.body).toContain(ERROR);
  for (const text of [log, reply.body]) {
    expect(text).toContain("No good");
    expect(text).not.toContain(key);
  }
});

test("a missing token is named", async () => {
  const { comment, run } = await openWorkflow();
  expect(await run(comment(), { "github-token": "" })).toMatchObject({
    status: 1,
    log: expect.stringMatching(/^::error::.*github-token/),
  });
});
