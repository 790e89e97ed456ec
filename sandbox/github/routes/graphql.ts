import type { GraphQLSchema } from "graphql";
import { z } from "zod";
import { allows, canSee, notAccessible } from "../access.ts";
import type { GitObject, GitStore } from "../git/store.ts";
import { bodyOf, type Call, ok, type Reply, type Route } from "../route.ts";
import type { Json } from "../shapes/accounts.ts";
import { findRepo } from "../state.ts";

const MAX_TEXT_BYTES = 512_000;
/** Like git, GitHub calls a file binary when it finds a NUL this early. */
const SNIFFED_BYTES = 8000;

const Query = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

export const graphqlRoutes: readonly Route[] = [{ name: "POST /graphql", needs: "token", handle: execute }];

class QueryError extends Error {
  constructor(
    readonly type: "NOT_FOUND" | "FORBIDDEN",
    message: string,
  ) {
    super(message);
  }
}

let schema: Promise<GraphQLSchema> | undefined;

async function buildGitHubSchema(): Promise<GraphQLSchema> {
  const [{ buildSchema }, github] = await Promise.all([import("graphql"), import("@octokit/graphql-schema")]);
  return buildSchema(github.schema.idl, { assumeValid: true, noLocation: true });
}

/** Errors come with status 200, beside whatever data could be had. */
async function execute(call: Call): Promise<Reply> {
  const { query, variables, operationName } = bodyOf(call, Query);
  const { graphql } = await import("graphql");
  const { data, errors } = await graphql({
    schema: await (schema ??= buildGitHubSchema()),
    source: query,
    variableValues: variables,
    operationName,
    rootValue: {
      repository: (args: { owner: string; name: string }) => repository(call, args.owner, args.name),
    },
  });
  return ok({
    data,
    errors: errors?.map((error) => ({
      ...(error.originalError instanceof QueryError && { type: error.originalError.type }),
      ...error.toJSON(),
    })),
  });
}

function repository({ world, caller }: Call, owner: string, name: string): Json {
  const repo = findRepo(world, owner, name);
  if (!repo || !canSee(caller, repo)) {
    throw new QueryError("NOT_FOUND", `Could not resolve to a Repository with the name '${owner}/${name}'.`);
  }
  const read = batchedReader(repo.git);
  return {
    object: async ({ oid, expression }: { oid?: string; expression?: string }) => {
      if (!allows(caller, repo, ["read", "contents"]))
        throw new QueryError("FORBIDDEN", notAccessible().message);
      const object = await read(oid ?? expression ?? "");
      return object ? objectNode(object) : null;
    },
  };
}

/** Sibling fields resolve in one tick, so all the objects of a query are read together. */
function batchedReader(git: GitStore): (name: string) => Promise<GitObject | undefined> {
  const names: string[] = [];
  const objects = Promise.resolve().then(() => git.readAll(names));
  return async (name) => {
    const at = names.push(name) - 1;
    return (await objects)[at];
  };
}

function objectNode({ id, type, content }: GitObject): Json {
  const isBinary = content.subarray(0, SNIFFED_BYTES).includes(0);
  return {
    __typename: type.charAt(0).toUpperCase() + type.slice(1),
    oid: id,
    byteSize: content.length,
    isBinary,
    isTruncated: !isBinary && content.length > MAX_TEXT_BYTES,
    text: isBinary ? null : content.toString("utf8", 0, MAX_TEXT_BYTES),
  };
}
