import { z } from "zod";
import { loginOf } from "../access.ts";
import { mergeBase } from "../git/commits.ts";
import { isRefName, OBJECT_ID } from "../git/store.ts";
import { bodyOf, type Call, created, found, ok, Refusal, type Reply, type Route } from "../route.ts";
import { apiUrl, type Json, nodeId } from "../shapes/accounts.ts";
import type { Repo } from "../state.ts";
import { moveRef } from "../threads.ts";

const NewRef = z.object({ ref: z.string(), sha: z.string() });
const RefUpdate = z.object({ sha: z.string(), force: z.boolean().default(false) });

export const refRoutes: readonly Route[] = [
  { name: "GET /repos/{owner}/{repo}/git/ref/{ref}", needs: ["read", "contents"], handle: getRef },
  {
    name: "GET /repos/{owner}/{repo}/git/matching-refs/{ref}",
    needs: ["read", "contents"],
    handle: matchRefs,
  },
  { name: "POST /repos/{owner}/{repo}/git/refs", needs: ["write", "contents"], handle: createRef },
  { name: "PATCH /repos/{owner}/{repo}/git/refs/{ref}", needs: ["write", "contents"], handle: updateRef },
];

function getRef({ param }: Call, repo: Repo): Reply {
  return ok(refJson(repo, `refs/${param("ref")}`));
}

function matchRefs({ param }: Call, repo: Repo): Reply {
  const refs = [...repo.git.refs.keys()].filter((ref) => ref.startsWith(`refs/${param("ref")}`));
  return ok(refs.sort().map((ref) => refJson(repo, ref)));
}

function createRef(call: Call, repo: Repo): Reply {
  const { ref, sha } = bodyOf(call, NewRef);
  if (!/^refs\/.+\/./.test(ref)) {
    throw new Refusal(422, "Reference name must start with 'refs/' and have at least two slashes.");
  }
  if (!isRefName(ref)) throw new Refusal(422, `${ref} is not a valid ref name.`);
  checkTarget(repo, ref, sha);
  if (repo.git.refs.has(ref)) throw new Refusal(422, "Reference already exists");
  // A ref is a file to git, so `a` and `a/b` cannot both exist.
  if ([...repo.git.refs.keys()].some((other) => other.startsWith(`${ref}/`) || ref.startsWith(`${other}/`))) {
    throw new Refusal(422, "Reference update failed");
  }
  moveRef(repo, ref, sha, loginOf(call.caller));
  return created(refJson(repo, ref));
}

function updateRef(call: Call, repo: Repo): Reply {
  const { sha, force } = bodyOf(call, RefUpdate);
  const ref = `refs/${call.param("ref")}`;
  const current = repo.git.refs.get(ref);
  if (current === undefined) throw new Refusal(422, "Reference does not exist");
  checkTarget(repo, ref, sha);
  if (!force && mergeBase(repo.git, current, sha) !== current) {
    throw new Refusal(422, "Update is not a fast forward");
  }
  moveRef(repo, ref, sha, loginOf(call.caller));
  return ok(refJson(repo, ref));
}

function checkTarget(repo: Repo, ref: string, sha: string): void {
  if (ref.startsWith("refs/pull/")) throw new Refusal(422, "refs/pull/* is read-only.");
  if (!OBJECT_ID.test(sha)) {
    throw new Refusal(422, "The sha parameter must be exactly 40 characters and contain only [0-9a-f].");
  }
  const object = repo.git.read(sha);
  if (!object) throw new Refusal(422, "Object does not exist");
  if (object.type !== "commit") throw new Refusal(422, "Object is not a commit");
}

function refJson(repo: Repo, ref: string): Json {
  const sha = found(repo.git.refs.get(ref));
  return {
    ref,
    node_id: nodeId("Ref", ref),
    url: apiUrl(repo, `/git/${encodeURI(ref)}`),
    object: { type: "commit", sha, url: apiUrl(repo, `/git/commits/${sha}`) },
  };
}
