import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv, type ValidateFunction } from "ajv";
import addFormats from "ajv-formats";
import type { Exchange } from "../../sandbox/github/exchange.ts";

interface Reference {
  $ref?: string;
}
interface Body extends Reference {
  required?: boolean;
  content?: Record<string, { schema?: object }>;
}
interface Parameter extends Reference {
  name: string;
  in: string;
  schema: { type?: string };
}
interface Operation {
  parameters?: Parameter[];
  requestBody?: Body;
  responses: Record<string, Body>;
}
interface Description {
  paths: Record<string, Record<string, Operation>>;
  components: Record<string, Record<string, object>>;
}

/** Any route can answer with these, though the description lists them for only some. */
const UNLISTED_STATUSES = [304, 401, 403, 404];
/** These refuse bad input with 422, which the description leaves out. */
const UNLISTED_VALIDATION = /\/(check-runs|replies|pulls\/comments\/\{comment_id\})$/;
const BASIC_ERROR = { $ref: "#/components/schemas/basic-error" };

// The description's "uri" fields hold URI templates too, so that format is left unchecked.
const ajv = new Ajv({ strict: false, validateSchema: false, logger: false, code: { optimize: false } });
addFormats.default(ajv, ["date-time", "int64", "int32"]);

const validators = new WeakMap<object, ValidateFunction>();
const registered = new Set<string>();
let loaded: Description | undefined;

/** Give `observe` to `startGitHub`, and expect `violations` to stay empty. */
export function openApiChecker() {
  const violations: string[] = [];
  const observe = (exchange: Exchange) => {
    const { method, route, path } = exchange;
    violations.push(...check(exchange).map((problem) => `${method} ${route ?? path}: ${problem}`));
  };
  return { observe, violations };
}

function check(exchange: Exchange): string[] {
  // The sandbox holds queries to GitHub's GraphQL schema itself.
  if (exchange.route === "/graphql") return [];
  if (exchange.route === undefined) return ["the sandbox has no such route"];
  const operation = description().paths[exchange.route]?.[exchange.method.toLowerCase()];
  if (!operation) return ["GitHub has no such operation"];
  return [
    ...checkQuery(operation, exchange),
    ...checkRequest(operation, exchange),
    ...checkReply(operation, exchange),
  ];
}

function checkQuery(operation: Operation, { query }: Exchange) {
  const parameters = (operation.parameters ?? []).map(follow);
  return Object.entries(query).flatMap(([name, text]) => {
    const schema = parameters.find(
      (parameter) => parameter.in === "query" && parameter.name === name,
    )?.schema;
    if (!schema) return [`unknown query parameter ${name}`];
    const isLiteral = schema.type !== "string" && /^(0|[1-9]\d*|true|false)$/.test(text);
    return validate(`query parameter ${name}`, schema, isLiteral ? JSON.parse(text) : text);
  });
}

function checkRequest({ requestBody: expected }: Operation, { requestBody }: Exchange) {
  if (requestBody === undefined) return expected?.required ? ["the request has no body"] : [];
  const schema = expected && jsonSchema(expected);
  return schema ? validate("request", schema, requestBody) : ["the request should have no body"];
}

function checkReply({ responses }: Operation, { route = "", status, replyBody, injected }: Exchange) {
  if (injected) return [];
  const listed = responses[status];
  const isKnown = UNLISTED_STATUSES.includes(status) || (status === 422 && UNLISTED_VALIDATION.test(route));
  if (!listed && !isKnown) return [`status ${status} is not documented`];
  if (replyBody === undefined || Buffer.isBuffer(replyBody)) return [];
  const schema = (listed && jsonSchema(listed)) ?? BASIC_ERROR;
  return validate("reply", schema, JSON.parse(JSON.stringify(replyBody, restoreDeletedFork)));
}

/** GitHub sends a null `head.repo` for a deleted fork, against its own description. */
function restoreDeletedFork(
  _key: string,
  value: { head?: { repo?: unknown }; base?: { repo?: unknown } } | null,
) {
  return value?.head?.repo === null ? { ...value, head: { ...value.head, repo: value.base?.repo } } : value;
}

function jsonSchema(body: Body) {
  return follow(body).content?.["application/json"]?.schema;
}

function validate(what: string, schema: object, value: unknown): string[] {
  const validator = validators.get(schema) ?? ajv.compile(forAjv(schema));
  validators.set(schema, validator);
  return validator(value) ? [] : [ajv.errorsText(validator.errors, { dataVar: what })];
}

/** Registers just the components that a schema reaches, and restates OpenAPI's own keywords. */
function forAjv(schema: object): object {
  return JSON.parse(JSON.stringify(schema), (key, value) => {
    if (key === "$ref") return register(value);
    if (key === "discriminator" || key === "example") return undefined;
    if (value?.nullable !== true && value?.nullable !== false) return value;
    const { nullable, ...rest } = value;
    return nullable ? { anyOf: [rest, { type: "null" }] } : rest;
  });
}

function register($ref: string) {
  const id = $ref.replace("#/components/schemas/", "");
  if (!registered.has(id)) {
    registered.add(id);
    ajv.addSchema(forAjv(follow({ $ref })), id);
  }
  return id;
}

function follow<T extends Reference>(value: T): T {
  const [, , kind, name] = value.$ref?.split("/") ?? [];
  return kind && name ? { ...value, $ref: undefined, ...description().components[kind]?.[name] } : value;
}

/** The package's entry point loads every edition of the description, and one is enough. */
function description(): Description {
  const file = "@octokit/openapi/generated/api.github.com.json";
  return (loaded ??= JSON.parse(readFileSync(createRequire(import.meta.url).resolve(file), "utf8")));
}
