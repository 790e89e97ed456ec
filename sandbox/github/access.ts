import { verify } from "node:crypto";
import { z } from "zod";
import { type Caller, type Need, Refusal } from "./route.ts";
import {
  APP,
  type InstallationToken,
  type Level,
  type Repo,
  type Role,
  roleOf,
  type World,
} from "./state.ts";

const MAX_JWT_SECONDS = 600;
const JwtHeader = z.object({ alg: z.literal("RS256") });
const JwtClaims = z.object({ iss: z.coerce.number(), iat: z.int(), exp: z.int() });

export function identify(world: World, authorization: string | undefined): Caller {
  if (authorization === undefined) return { kind: "anonymous" };
  const [, scheme = "", secret = ""] = /^(bearer|token) (\S+)$/i.exec(authorization) ?? [];
  if (scheme.toLowerCase() === "bearer" && secret.split(".").length === 3) {
    checkJwt(world, secret);
    return { kind: "app" };
  }
  const token = world.tokens.get(secret);
  if (!token || (token.kind === "installation" && token.expiresAt <= Date.now())) throw badCredentials();
  return token;
}

export function requireCredential(caller: Caller, credential: "jwt" | "token"): void {
  if (credential === "jwt") {
    if (caller.kind !== "app") throw undecodable();
  } else if (caller.kind === "app") throw badCredentials();
  else if (caller.kind === "anonymous") throw new Refusal(401, "Requires authentication");
}

/** A private repository that the caller cannot see is missing, never forbidden. */
export function authorise(caller: Caller, repo: Repo | undefined, need: Need): Repo {
  const [level] = need;
  if (level === "write" || caller.kind === "app") requireCredential(caller, "token");
  if (!repo || !canSee(caller, repo)) throw new Refusal(404, "Not Found");
  if (allows(caller, repo, need)) return repo;
  if (caller.kind === "installation") throw notAccessible();
  throw new Refusal(404, "Not Found");
}

/** A person may change what others wrote only with push access. */
export function requireAuthorOrPush(caller: Caller, repo: Repo, author: string): void {
  if (caller.kind === "user" && caller.login !== author) authorise(caller, repo, ["write", "contents"]);
}

export function canSee(caller: Caller, repo: Repo): boolean {
  return !repo.isPrivate || belongs(caller, repo);
}

/** Whether the caller has more standing in the repository than a member of the public. */
export function belongs(caller: Caller, repo: Repo): boolean {
  if (caller.kind === "user") return roleOf(repo, caller.login) !== undefined;
  return caller.kind === "installation" && covers(caller, repo);
}

export function allows(caller: Caller, repo: Repo, [level, ...permissions]: Need): boolean {
  if (level === "read" && !repo.isPrivate) return true;
  if (caller.kind === "user") {
    // Whoever can read a repository can comment in it and open pull requests.
    const pushes = level === "write" && permissions.includes("contents");
    return pushes ? canPush(roleOf(repo, caller.login)) : canSee(caller, repo);
  }
  if (caller.kind !== "installation" || !covers(caller, repo)) return false;
  const grants = [caller.installation.permissions, caller.permissions ?? caller.installation.permissions];
  return permissions.some(
    (name) => name === "metadata" || grants.every((held) => reaches(held[name], level)),
  );
}

export function reaches(held: Level | undefined, level: Level): boolean {
  return held === "write" || held === level;
}

export function canPush(role: Role | undefined): boolean {
  return role === "write" || role === "maintain" || role === "admin";
}

export function loginOf(caller: Caller): string {
  return caller.kind === "user" ? caller.login : APP.login;
}

export function notAccessible(): Refusal {
  return new Refusal(403, "Resource not accessible by integration");
}

function covers(token: InstallationToken, repo: Repo): boolean {
  return repo.installation === token.installation && (token.repositories?.includes(repo) ?? true);
}

function checkJwt(world: World, jwt: string): void {
  const [header = "", payload = "", signature = ""] = jwt.split(".");
  const signed = Buffer.from(`${header}.${payload}`);
  if (!verify("sha256", signed, world.appKey, Buffer.from(signature, "base64url"))) throw undecodable();
  const claims = JwtClaims.safeParse(decode(payload)).data;
  if (!claims || !JwtHeader.safeParse(decode(header)).success) throw undecodable();
  if (claims.iss !== APP.id) throw new Refusal(404, "Integration not found");
  const now = Date.now() / 1000;
  if (claims.iat > now) {
    const rule = "must be an Integer representing the time that the assertion was issued";
    throw new Refusal(401, `'Issued at' claim ('iat') ${rule}`);
  }
  if (claims.exp <= now) {
    const rule = "must be a numeric value representing the future time at which the assertion expires";
    throw new Refusal(401, `'Expiration time' claim ('exp') ${rule}`);
  }
  if (claims.exp > now + MAX_JWT_SECONDS) {
    throw new Refusal(401, "'Expiration time' claim ('exp') is too far in the future");
  }
}

function decode(part: string): unknown {
  try {
    return JSON.parse(Buffer.from(part, "base64url").toString());
  } catch {
    throw undecodable();
  }
}

function undecodable(): Refusal {
  return new Refusal(401, "A JSON web token could not be decoded");
}

function badCredentials(): Refusal {
  return new Refusal(401, "Bad credentials");
}
