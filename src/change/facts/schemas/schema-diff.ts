import type { Fact } from "../fact.ts";
import { lineOf, textOf, type Located } from "./located.ts";
import { shapeOf, type Shape } from "./shape.ts";

/** The file is filled in later, by the side that the fact is on. */
export type SchemaFact = Omit<Fact, "file">;

/** What a schema describes. Users write an input and read an output, so opposite changes break them. */
export interface Position extends Pick<Fact, "subject" | "name" | "owner"> {
  readonly direction: "input" | "output";
}

export interface Comparison {
  readonly before: Located;
  readonly after: Located;
  readonly position: Position;
}

/** References can multiply a small file into a vast tree. */
const MAX_COMPARISONS = 50_000;

/** Breadth first, so that a definition used in many places is reported once, by its shortest name. */
export function diffSchemas(roots: readonly Comparison[]): SchemaFact[] {
  const queue = [...roots];
  const visited = new Set<string>();
  const facts: SchemaFact[] = [];
  for (const comparison of queue) {
    const [old, current] = [shapeOf(comparison.before), shapeOf(comparison.after)];
    facts.push(...valueChanges(old, current, comparison));
    const pair = [old.identity, current.identity, comparison.position.direction].join(" ");
    if (visited.has(pair) || queue.length > MAX_COMPARISONS) continue;
    visited.add(pair);
    facts.push(...propertyChanges(old, current, comparison.position));
    queue.push(...nestedComparisons(old, current, comparison.position));
  }
  return facts;
}

export function factAt(
  { subject, name, owner }: Omit<Position, "direction">,
  event: Fact["event"],
  where: Located,
  more: Partial<SchemaFact> = {},
): SchemaFact {
  const isRemoval = event === "removed";
  const side = isRemoval ? "before" : "after";
  return {
    subject,
    event,
    name,
    ...(owner && { owner }),
    breaking: isRemoval,
    side,
    line: lineOf(where),
    ...more,
  };
}

function valueChanges(old: Shape, current: Shape, { after, position }: Comparison): SchemaFact[] {
  const facts = enumChanges(old, current, position);
  const [was, is] = [old.types.join(" | "), current.types.join(" | ")];
  if (was && is && was !== is) {
    const [sent, accepted] = position.direction === "input" ? [old, current] : [current, old];
    const fits = (type: string): boolean =>
      accepted.types.includes(type) || (type === "integer" && accepted.types.includes("number"));
    facts.push(
      factAt(position, "type-changed", after, { before: was, after: is, breaking: !sent.types.every(fits) }),
    );
  }
  const [oldDefault, newDefault] = [old, current].map(
    ({ defaultValue }) => defaultValue && textOf(defaultValue),
  );
  if (
    current.defaultValue &&
    oldDefault !== undefined &&
    newDefault !== undefined &&
    oldDefault !== newDefault
  ) {
    facts.push(
      factAt(position, "default-changed", current.defaultValue, { before: oldDefault, after: newDefault }),
    );
  }
  if (current.isDeprecated && !old.isDeprecated) facts.push(factAt(position, "deprecated", after));
  return facts;
}

function enumChanges(old: Shape, current: Shape, position: Position): SchemaFact[] {
  if (old.values.size === 0 || current.values.size === 0) return [];
  const value = (name: string): Position => ({
    ...position,
    subject: "constant",
    name,
    owner: position.name,
  });
  const breaking = position.direction === "input";
  return [
    ...missingFrom(current.values, old.values).map(([name, node]) =>
      factAt(value(name), "removed", node, { breaking }),
    ),
    ...missingFrom(old.values, current.values).map(([name, node]) => factAt(value(name), "added", node)),
  ];
}

function propertyChanges(old: Shape, current: Shape, position: Position): SchemaFact[] {
  const isDemanded = (key: string): boolean =>
    position.direction === "input" && current.required.has(key) && !old.required.has(key);
  return [
    ...missingFrom(current.properties, old.properties).map(([key, node]) =>
      factAt(within(position, key), "removed", node),
    ),
    ...[...current.properties].flatMap(([key, node]) => {
      const breaking = isDemanded(key);
      if (!old.properties.has(key)) return factAt(within(position, key), "added", node, { breaking });
      return breaking ? factAt(within(position, key), "now-required", node, { breaking }) : [];
    }),
  ];
}

function nestedComparisons(old: Shape, current: Shape, position: Position): Comparison[] {
  const elements =
    old.element && current.element ? [{ before: old.element, after: current.element, position }] : [];
  const properties = [...current.properties].flatMap(([key, after]) => {
    const before = old.properties.get(key);
    return before ? [{ before, after, position: within(position, key) }] : [];
  });
  return [...elements, ...properties];
}

function within(position: Position, key: string): Position {
  if (position.subject === "route") return { ...position, subject: "field", name: key, owner: position.name };
  return position.subject === "type"
    ? { ...position, subject: "key", name: key }
    : { ...position, name: `${position.name}.${key}` };
}

/** The entries of `all` whose keys `some` lacks. */
export function missingFrom<Value>(
  some: ReadonlyMap<string, Value>,
  all: ReadonlyMap<string, Value>,
): [string, Value][] {
  return [...all].filter(([key]) => !some.has(key));
}
