import { child, entriesOf, itemsOf, resolved, textOf, type Located } from "./located.ts";
import {
  diffSchemas,
  factAt,
  missingFrom,
  type Comparison,
  type SchemaFact,
  type Position,
} from "./schema-diff.ts";

interface Operation {
  readonly route: Position;
  readonly node: Located;
  readonly parameters: ReadonlyMap<string, Located>;
  /** The request's and each response's schema, by status. */
  readonly bodies: ReadonlyMap<string, Located>;
}

const METHOD = /^(get|put|post|delete|options|head|patch|trace)$/;
const PLACEHOLDER = /\{[^{}]*\}/g;
const REQUEST = "request";

export function diffOpenApi(before: Located, after: Located): SchemaFact[] {
  const [olds, currents] = [operationsOf(before), operationsOf(after)];
  const kept = [...currents].flatMap(([key, current]) => {
    const old = olds.get(key);
    return old ? [{ old, current }] : [];
  });
  return [
    ...missingFrom(currents, olds).map(([, { route, node }]) => factAt(route, "removed", node)),
    ...missingFrom(olds, currents).map(([, { route, node }]) => factAt(route, "added", node)),
    ...kept.flatMap(({ old, current }) => operationChanges(old, current)),
    ...diffSchemas(kept.flatMap(({ old, current }) => schemaComparisons(old, current))),
  ];
}

/** Keyed without the names of placeholders, which no request carries. */
function operationsOf(root: Located): Map<string, Operation> {
  const operations = new Map<string, Operation>();
  for (const [path, written] of entriesOf(child(root, "paths"))) {
    const item = resolved(written);
    for (const [method, node] of entriesOf(item).filter(([key]) => METHOD.test(key))) {
      const name = `${method.toUpperCase()} ${path}`;
      const listed = [...itemsOf(item, "parameters"), ...itemsOf(node, "parameters")].map((each) =>
        resolved(each),
      );
      const body = listed.find((parameter) => child(parameter, "in").value === "body");
      const bodies: [string, Located][] = [
        [REQUEST, body ?? child(node, "requestBody")],
        ...entriesOf(child(node, "responses")),
      ];
      operations.set(name.replace(PLACEHOLDER, "{}"), {
        route: { subject: "route", name, direction: "input" },
        node,
        parameters: new Map(
          listed.filter((each) => each !== body).map((each) => [parameterKey(each, path), each]),
        ),
        bodies: new Map(bodies.map(([status, holder]) => [status, schemaOf(resolved(holder))])),
      });
    }
  }
  return operations;
}

function parameterKey(parameter: Located, path: string): string {
  const place = textOf(child(parameter, "in")) ?? "";
  const name = nameOf(parameter);
  return `${place} ${place === "path" ? [...(path.match(PLACEHOLDER) ?? [])].indexOf(`{${name}}`) : name}`;
}

function nameOf(parameter: Located): string {
  return textOf(child(parameter, "name")) ?? textOf(child(parameter, "$ref")) ?? "";
}

/** OpenAPI 3 has a schema for each media type; version 2 has one, or puts a parameter's type on the parameter. */
function schemaOf(holder: Located): Located {
  const media = entriesOf(child(holder, "content")).toSorted(([a], [b]) => a.localeCompare(b));
  const schema = child((media.find(([type]) => type.includes("json")) ?? media[0])?.[1] ?? holder, "schema");
  return schema.value === undefined ? holder : schema;
}

function operationChanges(old: Operation, current: Operation): SchemaFact[] {
  const turnsOn = (key: string, was: Located | undefined, is: Located): boolean =>
    child(is, key).value === true && !(was && child(was, key).value === true);
  const facts = missingFrom(current.parameters, old.parameters).map(([, node]) =>
    factAt(parameterOf(old, node), "removed", node),
  );
  for (const [key, node] of current.parameters) {
    const was = old.parameters.get(key);
    const position = parameterOf(current, node);
    const breaking = turnsOn("required", was, node);
    if (!was || breaking) facts.push(factAt(position, was ? "now-required" : "added", node, { breaking }));
    if (was && turnsOn("deprecated", was, node)) facts.push(factAt(position, "deprecated", node));
  }
  if (turnsOn("deprecated", old.node, current.node))
    facts.push(factAt(current.route, "deprecated", current.node));
  const body = resolved(child(current.node, "requestBody"));
  if (turnsOn("required", resolved(child(old.node, "requestBody")), body)) {
    const position = { subject: "parameter", name: "body", owner: current.route.name } as const;
    facts.push(factAt(position, "now-required", body, { breaking: true }));
  }
  return facts;
}

function schemaComparisons(old: Operation, current: Operation): Comparison[] {
  const parameters = [...current.parameters].flatMap(([key, node]) => {
    const was = old.parameters.get(key);
    return was
      ? [{ before: schemaOf(was), after: schemaOf(node), position: parameterOf(current, node) }]
      : [];
  });
  const bodies = [...current.bodies].flatMap(([status, after]): Comparison[] => {
    const before = old.bodies.get(status);
    const direction = status === REQUEST ? "input" : "output";
    return before ? [{ before, after, position: { ...current.route, direction } }] : [];
  });
  return [...parameters, ...bodies];
}

function parameterOf({ route }: Operation, parameter: Located): Position {
  return { subject: "parameter", name: nameOf(parameter), owner: route.name, direction: "input" };
}
