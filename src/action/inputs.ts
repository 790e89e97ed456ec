import { Failure } from "../failure.ts";
import { readOperator, variable, type Environment, type Operator } from "../jobs/operator.ts";

export interface Inputs {
  readonly token: string;
  readonly docsToken?: string;
  readonly botToken?: string;
  /** Whoever wrote the workflow. The App's variables work in a step's `env` too. */
  readonly operator: Operator;
}

export function readInputs(env: Environment): Inputs {
  const input = (name: string): string | undefined => variable(env, `INPUT_${name.toUpperCase()}`);
  const token = input("github-token") ?? variable(env, "GITHUB_TOKEN");
  if (!token) throw new Failure("The input github-token is empty. Remove it, or give it a token.");
  const docsToken = input("target-repo-token");
  const botToken = input("bot-token");

  const given = readOperator({
    ...env,
    TARGET_REPO_OWNER: input("target-owner") ?? env.TARGET_REPO_OWNER,
    TARGET_REPO_NAME: input("target-name") ?? env.TARGET_REPO_NAME,
    ANTHROPIC_API_KEY: input("anthropic-api-key") ?? env.ANTHROPIC_API_KEY,
  });
  const operator: Operator = {
    ...given,
    allowsPair: (source, docs) =>
      docs.owner.toLowerCase() === given.targetRepo.owner?.toLowerCase() || given.allowsPair(source, docs),
  };
  return { token, docsToken, botToken, operator: withSecrets(operator, [token, docsToken, botToken]) };
}

export function withSecrets(operator: Operator, secrets: readonly (string | undefined)[]): Operator {
  return { ...operator, secrets: [...operator.secrets, ...secrets.flatMap((secret) => secret ?? [])] };
}
