export type { Files } from "./people/files.ts";

/**
 * What people do to a repository and see in it, without going through the API. Each class in `people/` adds
 * one subject to the one before: files, pull requests, talk, checks. An event holds the state at the moment
 * that it is built, so it can be delivered late, twice or out of order.
 */
export { RepoChecks as SandboxRepo } from "./people/checks.ts";
