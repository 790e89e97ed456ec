import type { GraphQLSchema } from "graphql";
import { z } from "zod";
import { QueryError } from "../graphql/errors.ts";
import { repository } from "../graphql/objects.ts";
import { markPullReady, type MarkReadyInput } from "../graphql/pulls.ts";
import { bodyOf, type Call, ok, type Reply, type Route } from "../route.ts";

const Query = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

export const graphqlRoutes: readonly Route[] = [{ name: "POST /graphql", needs: "token", handle: execute }];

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
      markPullRequestReadyForReview: ({ input }: { input: MarkReadyInput }) => markPullReady(call, input),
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
