import { Octokit } from "@octokit/rest";
import { Probot, ProbotOctokit } from "probot";
import { expect, onTestFinished } from "vitest";
import { type GitHubOptions, type RepoOptions, startGitHub } from "../../sandbox/github/server.ts";
import { openApiChecker } from "../support/openapi.ts";

export const at = { owner: "acme", repo: "docs" };
export const guide = "one\ntwo\nthree\nfour\n";

const quiet = { debug() {}, info() {}, warn() {}, error() {} };

export const refused = (call, status, message = "") =>
  expect(call).rejects.toMatchObject({ status, message: expect.stringContaining(message) });

/** A sandbox with one private repository, and clients for it. A test takes out the `violations` it means. */
export async function openRig({ limits, ...options }: RepoOptions & Pick<GitHubOptions, "limits"> = {}) {
  const { observe, violations } = openApiChecker();
  const github = await startGitHub({ observe, limits });
  onTestFinished(async () => {
    await github.close();
    expect(violations).toEqual([]);
  });
  const docs = github.createRepo("acme/docs", {
    private: true,
    files: { "docs/guide.md": guide, "docs.md": "index\n", "run.sh": { executable: "true\n" } },
    collaborators: { writer: "maintain", reader: "triage" },
    teams: ["editors"],
    ...options,
  });
  const withToken = (auth) => new Octokit({ auth, baseUrl: github.url, log: quiet });
  const asApp = (appId = github.appEnv.APP_ID) =>
    new Probot({
      appId,
      privateKey: github.appEnv.PRIVATE_KEY,
      baseUrl: `${github.url}/api/v3`,
      logLevel: "fatal",
      Octokit: ProbotOctokit.defaults((options) => ({
        ...options,
        throttle: { enabled: false },
        retry: { enabled: false },
      })),
    }).auth();
  const app = (await asApp()).rest;
  const install = async (narrowing = {}) => {
    const { data } = await app.apps.getRepoInstallation(at);
    return (await app.apps.createInstallationAccessToken({ installation_id: data.id, ...narrowing })).data
      .token;
  };
  const openPull = (files = { "new.md": "new\n" }, more = {}) => {
    docs.commit("topic", { files });
    return docs.openPull({ head: "topic", title: "Topic", author: "writer", ...more }).number;
  };
  return {
    github,
    docs,
    violations,
    app,
    api: withToken(await install()),
    withToken,
    asApp,
    install,
    openPull,
  };
}
