import { z } from "zod";
import { AUDIT_EVENTS, type AuditFilter } from "../../store/audit.ts";
import type { RunFilter } from "../../store/history.ts";
import { Refusal } from "../answer.ts";
import { CAUSES, OUTCOMES } from "./words.ts";

// Each description completes the sentence "It takes …".

/** The most that an integer column holds. */
const MAX_ID = 2 ** 31 - 1;

const name = z
  .string()
  .regex(/^\P{Cc}{1,500}$/u)
  .optional()
  .describe("one line of at most 500 characters");
const repository = z
  .string()
  .regex(/^[\w.-]+\/[\w.-]+$/)
  .toLowerCase()
  .optional()
  .describe("a repository, as owner/name");
const id = wholeNumber(MAX_ID).optional().describe(`a whole number from 1 to ${MAX_ID}`);
const limit = wholeNumber(200).default(25).describe("a whole number from 1 to 200");
const time = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()])
  .transform((text) => Date.parse(text))
  .optional()
  .describe("an ISO date or time, such as 2026-01-31 or 2026-01-31T09:30:00Z");

const RUNS = z.object({
  repository,
  outcome: keyOf(OUTCOMES),
  cause: keyOf(CAUSES),
  asker: name,
  before: id,
  limit,
});

const AUDIT = z.object({
  event: z
    .enum(AUDIT_EVENTS)
    .optional()
    .describe(`one of ${AUDIT_EVENTS.join(", ")}`),
  repository,
  pull: id,
  actor: name,
  job: name,
  action: name,
  since: time,
  until: time,
  before: id,
  limit,
});

export function readRunFilter(query: URLSearchParams): RunFilter {
  return read(RUNS, query);
}

export function readAuditFilter(query: URLSearchParams): AuditFilter {
  return read(AUDIT, query);
}

/** An address with the same filters, for the page before an id, or for the first page. */
export function pageLink(path: string, query: URLSearchParams, before?: number): string {
  const kept = new URLSearchParams(filledIn(query).filter(([key]) => key !== "before"));
  if (before !== undefined) kept.set("before", String(before));
  return kept.size > 0 ? `${path}?${kept.toString()}` : path;
}

/** A misspelt filter is refused, since ignoring it would answer a different question. */
function read<Shape extends Record<string, z.ZodType>>(
  schema: z.ZodObject<Shape>,
  query: URLSearchParams,
): z.output<z.ZodObject<Shape>> {
  const given = filledIn(query);
  const known = Object.keys(schema.shape);
  for (const [key] of given) {
    if (!known.includes(key))
      throw new Refusal(400, `There is no parameter "${key}". Use ${known.join(", ")}.`);
    if (query.getAll(key).length > 1) throw new Refusal(400, `The parameter "${key}" takes only one value.`);
  }
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const key = String(result.error.issues[0]?.path[0]);
  throw new Refusal(
    400,
    `The parameter "${key}" takes ${schema.shape[key]?.description ?? "another value"}.`,
  );
}

/** A form sends its empty fields too. */
function filledIn(query: URLSearchParams): [string, string][] {
  return [...query].flatMap(([key, value]): [string, string][] =>
    value.trim() ? [[key, value.trim()]] : [],
  );
}

function wholeNumber(most: number): z.ZodType<number, string> {
  return z.string().regex(/^\d+$/).transform(Number).pipe(z.number().min(1).max(most));
}

function keyOf<Key extends string>(labels: Readonly<Record<Key, string>>): z.ZodType<Key | undefined> {
  const keys = Object.keys(labels);
  return z
    .custom<Key>((value) => keys.includes(String(value)))
    .optional()
    .describe(`one of ${keys.join(", ")}`);
}
