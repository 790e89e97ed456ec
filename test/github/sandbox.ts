import { pino } from "pino";
import { Probot } from "probot";
import { expect, onTestFinished, vi } from "vitest";
import { startGitHub } from "../../sandbox/github/server.ts";
import { connectAsApp } from "../../src/github/connect.ts";
import { PlainOctokit } from "../../src/github/probot-octokit.ts";
import { openApiChecker } from "../support/openapi.ts";

export const REPO = "/repos/{owner}/{repo}";
export const DOCS = { owner: "acme", name: "docs" };

/** A sandbox that holds acme/docs, opened by the App. Every exchange must fit GitHub's description. */
export async function openDocs(repoOptions = {}, { limits, Octokit = PlainOctokit, alsoAllow } = {}) {
  const { observe, violations } = openApiChecker();
  const sandbox = await startGitHub({ observe, limits });
  const realFetch = fetch;
  vi.stubGlobal("fetch", (url, init) => {
    if (String(url).startsWith(`${sandbox.url}/`) || url === alsoAllow) return realFetch(url, init);
    violations.push(`${url} is outside the sandbox`);
    return Promise.reject(new Error("Blocked"));
  });
  onTestFinished(async () => {
    vi.unstubAllGlobals();
    await sandbox.close();
    expect(violations).toEqual([]);
  });
  const origin = sandbox.createRepo("acme/docs", repoOptions);
  const newProbot = () =>
    new Probot({
      appId: sandbox.appEnv.APP_ID,
      privateKey: sandbox.appEnv.PRIVATE_KEY,
      baseUrl: `${sandbox.url}/api/v3`,
      log: pino({ level: "silent" }),
      Octokit,
    });
  const probot = newProbot();
  const connect = (options) => connectAsApp((id) => probot.auth(id), { retryDelayMs: 1, ...options });
  const repo = await connect().open(DOCS);
  /** The routes asked since the last call. */
  const asked = () => sandbox.requests.splice(0).map(({ route }) => route?.replace(REPO, ""));
  asked();
  return { sandbox, origin, connect, repo, asked, newProbot };
}

export async function withPull(repoOptions, options) {
  const docs = await openDocs({ files: { "a.md": "old" }, ...repoOptions }, options);
  docs.origin.commit("topic", { files: { "a.md": "new" } });
  const { number } = docs.origin.openPull({ head: "topic", base: "main", title: "Change", author: "dev" });
  return { ...docs, number };
}

export function pages(count) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`docs/p${n % 3}/${n}.md`, `# Page ${n}\n`]),
  );
}

export function texts(contents) {
  return Object.fromEntries(
    [...contents].map(([path, bytes]) => [
      path,
      bytes === "too-large" ? bytes : Buffer.from(bytes).toString(),
    ]),
  );
}
