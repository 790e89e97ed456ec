import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { expect, it, onTestFinished, vi } from "vitest";
import { startMessages } from "../sandbox/messages/server.ts";
import { narrativeReply, scriptedModel } from "../sandbox/script.ts";

function demo(env = {}, args = []) {
  return promisify(execFile)(process.execPath, ["--import", "tsx", "sandbox/demo/main.ts", ...args], {
    env: { ...process.env, ...env },
  });
}

it("says that the model is scripted, then prints the conversation, the docs PR and its diff", async () => {
  const { stdout } = await demo({}, ["--scripted"]);
  expect(stdout).toMatch(/^The model is scripted/);
  expect(stdout).toMatch(/doc for core\/v7\.1[^]*yes, working on it[^]*Here is the link to the Doc changes/);
  expect(stdout).toContain("Docs: Rename --threads to --jobs and add --dry-run");
  expect(stdout).toContain("\n+| `--jobs <n>` | `4` |");
  expect(stdout.match(/(?<=^\+\+\+ b\/).*/gm)).toEqual([
    "DOCNERD_CACHE.yml",
    "docs/guides/large-backups.md",
    "docs/guides/troubleshooting.md",
    "docs/reference/cli.md",
  ]);
});

it("asks the model that the environment names, and fails when no docs PR results", async () => {
  const messages = await startMessages({ respond: scriptedModel({ narrative: () => narrativeReply([]) }) });
  onTestFinished(() => messages.close());
  await expect(demo(messages.env)).rejects.toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^The model is Claude/),
    stderr: expect.stringContaining("no docs PR"),
  });
  expect(messages.calls).toHaveLength(1);
});

it("does real work with no key, and says what needs a writer", async () => {
  const { stdout } = await demo();
  expect(stdout).toMatch(/^There is no model/);
  expect(stdout).toContain("\n+| `--jobs <n>` | `4` |");
  expect(stdout).toMatch(/--dry-run.*\n.*It needs a writer/);
});

it("serves a dashboard of varied runs until it is interrupted", async () => {
  const child = spawn(process.execPath, ["--import", "tsx", "sandbox/demo/main.ts", "--serve"]);
  onTestFinished(() => void child.kill());
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk));
  await vi.waitFor(() => expect(stdout).toContain("Ctrl-C"), 100_000);
  const [, origin, token] = /Address +(\S+)\/dashboard\s+Token +(\S+)/.exec(stdout);
  const get = async (path) =>
    (await fetch(origin + path, { headers: { authorization: `Bearer ${token}` } })).json();

  const outcomes = async () => new Set((await get("/api/runs")).runs.map(({ outcome }) => outcome));
  await expect
    .poll(outcomes, { timeout: 20_000 })
    .toEqual(new Set(["running", "failed", "published", "no-edits", "previewed"]));
  const { repositories } = await get("/api/overview");
  expect(repositories[0].docsPulls).toEqual({ mergedUntouched: 1, mergedChanged: 1, closed: 1 });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
}, 120_000);
