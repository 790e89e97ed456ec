import { z } from "zod";
import { CONCLUSIONS } from "../checks.ts";
import { bodyOf, type Call, checkLength, invalid, Refusal } from "../route.ts";

const MAX_OUTPUT = 65_535;
const MAX_ANNOTATION = { titleCharacters: 255, messageBytes: 65_536 };

const Annotation = z.object({
  path: z.string().min(1),
  start_line: z.int().min(1),
  end_line: z.int().min(1),
  annotation_level: z.enum(["notice", "warning", "failure"]),
  title: z.string().optional(),
  message: z.string().min(1),
});
const Output = z.object({
  title: z.string(),
  summary: text(MAX_OUTPUT),
  text: text(MAX_OUTPUT).optional(),
  annotations: list(Annotation, 50).optional(),
});
const Button = z.object({ label: text(20), description: text(40), identifier: text(20) });
const NewCheckRun = z.object({
  name: z.string().min(1),
  head_sha: z.string(),
  external_id: z.string().optional(),
  status: z.enum(["queued", "in_progress", "completed"]).default("queued"),
  conclusion: z.enum(CONCLUSIONS).optional(),
  completed_at: z.iso.datetime({ offset: true }).optional(),
  output: Output.optional(),
  actions: list(Button, 3).default([]),
});

/** The request's body, held to GitHub's limits. */
export function newCheckRunIn(call: Call): z.infer<typeof NewCheckRun> {
  const run = bodyOf(call, NewCheckRun);
  if (!run.conclusion && (run.status === "completed" || run.completed_at !== undefined)) {
    throw new Refusal(422, 'Invalid request.\n\n"conclusion" wasn\'t supplied.');
  }
  // The description counts these in characters, and GitHub then counts them again in bytes.
  checkBytes("summary", run.output?.summary, MAX_OUTPUT);
  checkBytes("text", run.output?.text, MAX_OUTPUT);
  for (const { title = "", message, start_line, end_line } of run.output?.annotations ?? []) {
    checkLength("CheckRun", "title", title, MAX_ANNOTATION.titleCharacters);
    checkBytes("message", message, MAX_ANNOTATION.messageBytes);
    if (end_line < start_line) throw invalid("CheckRun", { field: "annotations" });
  }
  return run;
}

function checkBytes(field: string, value: string | undefined, maximum: number): void {
  if (Buffer.byteLength(value ?? "") <= maximum) return;
  throw invalid("CheckRun", { field, message: `${field} exceeds a maximum bytesize of ${maximum}` });
}

function text(maximum: number): z.ZodString {
  return z.string().superRefine((value, context) => {
    const { length } = Array.from(value);
    if (length > maximum) context.addIssue(`Only ${maximum} characters are allowed; ${length} were supplied`);
  });
}

function list<T extends z.ZodType>(item: T, maximum: number): z.ZodArray<T> {
  return z.array(item).superRefine(({ length }, context) => {
    if (length > maximum)
      context.addIssue(`No more than ${maximum} items are allowed; ${length} were supplied`);
  });
}
