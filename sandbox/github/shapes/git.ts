import type { GitCommit, Signature } from "../git/commits.ts";
import type { FileDiff } from "../git/diff.ts";
import type { Repo } from "../state.ts";
import { apiUrl, fill, type Json, nodeId, webUrl } from "./accounts.ts";

/** The committer of what GitHub signs. */
export const WEB_FLOW = { name: "GitHub", email: "noreply@github.com" };

export function gitCommitJson(repo: Repo, commit: GitCommit): Json {
  const verified = commit.committer.email === WEB_FLOW.email;
  return {
    ...commitLink(repo, commit.id),
    node_id: nodeId("Commit", commit.id),
    author: commit.author,
    committer: commit.committer,
    message: commit.message,
    tree: { sha: commit.tree, url: apiUrl(repo, `/git/trees/${commit.tree}`) },
    parents: commit.parents.map((parent) => commitLink(repo, parent)),
    verification: {
      verified,
      reason: verified ? "valid" : "unsigned",
      ...fill("signature payload verified_at", null),
    },
  };
}

export function commitJson(repo: Repo, commit: GitCommit): Json {
  const { sha, node_id, html_url, parents, ...inner } = gitCommitJson(repo, commit);
  return {
    sha,
    node_id,
    html_url,
    parents,
    url: apiUrl(repo, `/commits/${commit.id}`),
    comments_url: apiUrl(repo, `/commits/${commit.id}/comments`),
    commit: { ...inner, comment_count: 0 },
    ...fill("author committer", null),
  };
}

/** A commit as events, check suites and workflow runs give it. */
export function briefCommitJson({ id, tree, message, author, committer }: GitCommit): Json {
  const person = ({ name, email }: Signature): Json => ({ name, email, username: name });
  return {
    id,
    tree_id: tree,
    message,
    timestamp: committer.date,
    author: person(author),
    committer: person(committer),
  };
}

export function fileJson(repo: Repo, head: string, file: FileDiff): Json {
  const path = encodeURIComponent(file.filename);
  return {
    ...file,
    blob_url: webUrl(`${repo.fullName}/blob/${head}/${path}`),
    raw_url: webUrl(`${repo.fullName}/raw/${head}/${path}`),
    contents_url: apiUrl(repo, `/contents/${path}?ref=${head}`),
  };
}

/** GitHub breaks base64 into lines. */
export function base64(content: Buffer): string {
  return content.toString("base64").replace(/.{1,60}/g, "$&\n");
}

function commitLink(repo: Repo, sha: string): Json {
  return {
    sha,
    url: apiUrl(repo, `/git/commits/${sha}`),
    html_url: webUrl(`${repo.fullName}/commit/${sha}`),
  };
}
