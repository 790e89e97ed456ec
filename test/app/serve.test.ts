import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { request } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { pino } from "pino";
import { Probot, ProbotOctokit, Server } from "probot";
import { expect, onTestFinished, test, vi } from "vitest";
import { startStage } from "../../sandbox/stage.ts";
import { choosePort } from "../../src/app/serve.ts";
import docNerd from "../../src/index.ts";
import { LIMITS } from "../../src/limits.ts";
import { ASK, DONE, openStage } from "../e2e/stage.ts";
import { scratch } from "../support/cli.ts";

const HOST = "127.0.0.1";

test.each([
  [{ WEBHOOK_SECRET: undefined }, "WEBHOOK_SECRET is not set"],
  [{ WEBHOOK_SECRET: " " }, "WEBHOOK_SECRET is not set"],
  [{ WEBHOOK_SECRET: "development" }, "well-known placeholder"],
  [{ APP_ID: "docnerd" }, "APP_ID must be"],
  [{ PRIVATE_KEY: "nonsense" }, "private key cannot be read"],
  [{ DOCNERD_WORKERS: "-1" }, "a whole number from 0"],
  [{ PORT: "http" }, "Set it to a port number"],
  [{ DOCNERD_ALLOWED_PAIRS: "acme" }, "SOURCE:DOCS"],
])("the server does not start with %o", async (env, message) => {
  await expect(startStage({ env })).rejects.toThrow(message);
});

test("a body over 25 MB is refused, announced or not, and the server lives on", async () => {
  const { server, ask } = await openStage();
  const post = (headers: Record<string, string | number>, body: string) =>
    new Promise((settle) => {
      const event = { "x-github-event": "ping", "x-github-delivery": "1", "x-hub-signature-256": "sha256=0" };
      const all = { "content-type": "application/json", ...event, ...headers };
      request(server.webhookUrl, { method: "POST", headers: all, agent: false })
        .on("response", (response) => {
          settle(response.resume().statusCode);
        })
        .on("error", () => {
          settle("cut off");
        })
        .end(body);
    });
  const chunked = { "transfer-encoding": "chunked" };
  expect(await post({ "content-length": LIMITS.webhookBytes + 1 }, "")).toBe(413);
  expect(await post(chunked, " ".repeat(LIMITS.webhookBytes + 1))).toBe("cut off");
  expect(await post(chunked, "{}")).toBe(400);
  expect(await ask()).toContain(DONE);
});

test("with no credentials, in any folder, the registration wizard offers the App's manifest", async () => {
  const cwd = await mkdtemp(join(tmpdir(), "docnerd-wizard-"));
  const PORT = String(await choosePort("0", HOST));
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
  const child = spawn(process.execPath, ["--import", tsx, resolve("src/cli/main.ts"), "serve"], {
    cwd,
    env: { HOST, PORT, NO_SMEE_SETUP: "true" },
    stdio: "ignore",
  });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await exited;
    await rm(cwd, { recursive: true });
  });
  const page = await vi.waitFor(() => fetch(`http://${HOST}:${PORT}/probot`), { timeout: 50_000 });
  const text = await page.text();
  expect(text).toContain("issue_comment");
  expect(text).toMatch(/url(?:"|&quot;):(?:"|&quot;)https:/);
});

test("the default export works in a plain Probot", async () => {
  const { github, messages, source } = await openStage();
  for (const [name, value] of Object.entries({
    ...messages.env,
    TARGET_REPO_NAME: "larder-docs",
    DOCNERD_DATA_DIR: scratch(),
    DOCNERD_RECOVERY_SECONDS: "0",
  }))
    vi.stubEnv(name, value);
  const { APP_ID: appId, PRIVATE_KEY: privateKey, WEBHOOK_SECRET: secret } = github.appEnv;
  const port = await choosePort("0", HOST);
  // Its throttle would only make the test wait 3 s for each comment.
  const Octokit = ProbotOctokit.defaults((options: object) => ({ ...options, throttle: { enabled: false } }));
  const server = new Server({
    host: HOST,
    port,
    log: pino({ level: "silent" }),
    Probot: Probot.defaults({ appId, privateKey, secret, baseUrl: `${github.url}/api/v3`, Octokit }),
  });
  await server.load(docNerd);
  await server.start();
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await server.stop();
  });
  const event = source.comment(42, { author: "maintainer", body: ASK });
  await github.deliver(`http://${HOST}:${port}/api/github/webhooks`, event);
  await expect
    .poll(
      () =>
        source
          .comments(42)
          .map(({ body }) => body)
          .join(),
      { timeout: 50_000 },
    )
    .toMatch(/Finished[^]*Here is the link/);
});
