import type { Fact, FactEvent, Subject } from "./fact.ts";

/** What users type is in the docs far more often than what only other code calls. */
const SUBJECT_WEIGHT: Readonly<Record<Subject, number>> = {
  flag: 4,
  env: 4,
  key: 4,
  route: 4,
  type: 2,
  function: 2,
  method: 1,
  parameter: 1,
  field: 1,
  constant: 1,
  identifier: -10,
  string: -10,
};

const EVENT_WEIGHT: Readonly<Record<FactEvent, number>> = {
  renamed: 3,
  removed: 2,
  deprecated: 4,
  "default-changed": 2,
  "now-required": 2,
  added: 1,
  "signature-changed": 0,
  "type-changed": 0,
};

const BREAKING_WEIGHT = 2;

/** Each fact once, most telling first. Equals keep their order. */
export function mostTellingFirst(facts: readonly Fact[]): Fact[] {
  const distinct = new Map<string, Fact>();
  for (const fact of facts.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    const { subject, event, owner, name, before, after } = fact;
    const key = JSON.stringify([subject, event, owner, name, before, after]);
    const first = distinct.get(key) ?? fact;
    // A doubt about either copy is a doubt about the fact.
    distinct.set(key, {
      ...first,
      ...(fact.survives && { survives: true }),
      ...(fact.uncertain && { uncertain: true }),
    });
  }
  return [...distinct.values()];
}

function weightOf({ subject, event, breaking }: Fact): number {
  return SUBJECT_WEIGHT[subject] + EVENT_WEIGHT[event] + (breaking ? BREAKING_WEIGHT : 0);
}
