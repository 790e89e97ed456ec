import { expect, onTestFinished } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { type Script, scriptedModel, triageReply } from "../../sandbox/script.ts";
import { type SayOptions, type StageOptions, startStage } from "../../sandbox/stage.ts";
import { openApiChecker } from "../support/openapi.ts";

export const ASK = "@docNerd, doc for core/v7.1";
export const TARGET = "core/v7.1";
export const WORK = "docnerd/42-core-v7.1";
export const CLI_PAGE = "docs/reference/cli.md";
export const DONE = "Here is the link to the Doc changes";
export const ERROR = "I ran into an error generating docs";

/** A stage for one test, which fails if any exchange with GitHub breaks the API's description. */
export async function openStage({ script, ...options }: StageOptions & { script?: Partial<Script> } = {}) {
  const { observe, violations } = openApiChecker();
  const stage = await startStage({ observe, respond: scriptedModel({ ...story, ...script }), ...options });
  onTestFinished(async () => {
    await stage.close();
    expect(violations).toEqual([]);
  });
  /** Returns the last reply, or "" when there is none. */
  const ask = async (body = ASK, how?: SayOptions) => (await stage.say(body, how)).at(-1)?.body ?? "";
  return { ...stage, ask };
}

export function settings(yaml: string) {
  return { files: { ".github/docnerd.yml": yaml } };
}

export const onePage = { triage: () => triageReply([{ path: CLI_PAGE }]) };
