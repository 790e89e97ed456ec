import { variable, type Environment } from "../../jobs/operator.ts";
import { surveyModels } from "../../model/survey.ts";
import { DEFAULT_SETTINGS, type Settings } from "../../settings/schema.ts";
import { nearest } from "../../text/nearest.ts";
import { QUICK_MS } from "./credentials.ts";
import { listed, ok, problem, warning, worstOf, type Result } from "./result.ts";

/** Tries the models that these settings name, or the default ones when no settings could be read. */
export async function checkModel(env: Environment, settings: readonly Settings[]): Promise<Result> {
  const [apiKey, baseUrl] = [variable(env, "ANTHROPIC_API_KEY"), variable(env, "ANTHROPIC_BASE_URL")];
  if (apiKey === undefined) {
    return warning(
      "ANTHROPIC_API_KEY is not set. docNerd still checks pull requests and makes the fixes that code proves.",
      "Set it to have docNerd write prose.",
    );
  }
  const named = settings.length > 0 ? settings : [DEFAULT_SETTINGS];
  const models = [...new Set(named.flatMap(({ llm }) => [llm.model, llm.fast_model]))];
  const survey = await surveyModels(models, { apiKey, baseUrl }, AbortSignal.timeout(QUICK_MS));
  const endpoint = baseUrl === undefined ? "Anthropic" : "The endpoint in ANTHROPIC_BASE_URL";
  switch (survey.kind) {
    case "answered":
      return (
        worstOf(survey.unknown.map((model) => unknownModel(model, survey.offered))) ??
        ok(`The key is accepted, and can use ${listed(models)}.`)
      );
    case "bad-key":
      return problem(
        `${endpoint} refuses the key (${survey.detail}).`,
        "Put a current key in ANTHROPIC_API_KEY.",
      );
    case "no-models-api":
      return warning(
        `${endpoint} has no Models API (${survey.detail}), so the key and models are untried.`,
        "Many gateways have none. Check that the address does not end in /v1, and try `docnerd run` with --dry-run.",
      );
    case "unavailable":
      return problem(
        `${endpoint} is unavailable (${survey.detail}).`,
        "Check this machine's network, and ANTHROPIC_BASE_URL if it is set. Then run this again.",
      );
  }
}

function unknownModel(model: string, offered: readonly string[]): Result {
  const [example = offered[0]] = nearest(model, offered, 1);
  return problem(
    `The key can use no model "${model}".`,
    `Name a current one in \`llm.model\` or \`llm.fast_model\`, such as ${example ?? DEFAULT_SETTINGS.llm.model}.`,
  );
}
