import type { RestEndpointMethodTypes } from "@octokit/rest";
import { truncate, truncateBytes } from "./truncate.ts";
import { MAX_ANNOTATIONS, type Annotation, type NewCheckRun } from "./github.ts";
import type { Remote } from "./remote.ts";

type CheckRunRequest = RestEndpointMethodTypes["checks"]["create"]["parameters"];

const MAX_TITLE_LENGTH = 255;
/** GitHub documents the summary's limit in characters, but counts bytes. */
const MAX_SUMMARY_BYTES = 65_535;
const MAX_MESSAGE_BYTES = 64_000;
const MAX_BUTTON_LENGTH = { label: 20, description: 40, identifier: 20 };

/** A finished check run as GitHub takes it, cut to its limits. */
export function checkRunRequest(
  { at }: Remote,
  { annotations = [], button, ...run }: NewCheckRun,
): CheckRunRequest {
  return {
    ...at,
    name: truncate(run.name, MAX_TITLE_LENGTH),
    head_sha: run.commit,
    external_id: run.key,
    status: "completed",
    conclusion: run.conclusion,
    output: {
      title: truncate(run.title, MAX_TITLE_LENGTH),
      summary: truncateBytes(run.summary, MAX_SUMMARY_BYTES),
      annotations: annotations.slice(0, MAX_ANNOTATIONS).map(annotationBody),
    },
    actions: button ? [buttonBody(button)] : [],
  };
}

function annotationBody({ path, line, level, title, message }: Annotation) {
  return {
    path,
    start_line: line,
    end_line: line,
    annotation_level: level,
    title: truncate(title, MAX_TITLE_LENGTH),
    message: truncateBytes(message, MAX_MESSAGE_BYTES),
  };
}

function buttonBody({ label, description, identifier }: NonNullable<NewCheckRun["button"]>) {
  return {
    label: truncate(label, MAX_BUTTON_LENGTH.label),
    description: truncate(description, MAX_BUTTON_LENGTH.description),
    identifier: truncate(identifier, MAX_BUTTON_LENGTH.identifier),
  };
}
