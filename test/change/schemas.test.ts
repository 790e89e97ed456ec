import { describe, expect, it } from "vitest";
import { kindOf } from "../../src/change/facts/fact.ts";
import { schemaFacts } from "../../src/change/facts/schemas/schemas.ts";

function diff(before: unknown, after: unknown, path = "api.json") {
  const [old, current] = [before, after].map((side) =>
    typeof side === "string" ? side : JSON.stringify(side, null, 2),
  );
  return schemaFacts({
    path,
    previousPath: path,
    status: "modified",
    role: "source",
    patch: "",
    before: old,
    after: current,
  });
}

function summary(before: unknown, after: unknown) {
  return diff(before, after)?.map((fact) => `${kindOf(fact)} ${fact.name}${fact.breaking ? "!" : ""}`);
}

const schema = (body: object) => ({ $schema: "https://json-schema.org/draft/2020-12/schema", ...body });
const api = (post: object) => ({ openapi: "3.1.0", paths: { "/users": { post } } });
const content = (body: object) => ({ content: { "application/json": { schema: body } } });
const request = (body: object) => api({ requestBody: content(body) });
const response = (body: object) => api({ responses: { 200: content(body) } });

describe("schemaFacts", () => {
  it("gives a removed route its line", () => {
    expect(
      diff("swagger: '2.0'\npaths:\n  /a:\n    get: {}\n", "swagger: '2.0'\npaths: {}\n", "api.yml"),
    ).toEqual([
      {
        subject: "route",
        event: "removed",
        name: "GET /a",
        breaking: true,
        file: "api.yml",
        side: "before",
        line: 4,
      },
    ]);
  });

  it("compares parameters", () => {
    const before = api({
      parameters: [
        { name: "a", in: "query" },
        { name: "b", in: "query" },
      ],
    });
    const after = api({ parameters: [{ name: "b", in: "query", required: true }] });
    expect(summary(before, after)).toEqual(["parameter-removed a!", "parameter-now-required b!"]);
  });

  it("tells a request from a response", () => {
    const before = { properties: { a: { type: "string", enum: ["x", "y"] } } };
    const after = { properties: { a: { type: ["string", "null"], enum: ["x"] } }, required: ["a"] };
    expect(summary(request(before), request(after))).toEqual([
      "field-now-required a!",
      "constant-removed y!",
      "field-type-changed a",
    ]);
    expect(summary(response(before), response(after))).toEqual([
      "constant-removed y",
      "field-type-changed a!",
    ]);
  });

  it("follows references that loop", () => {
    const tree = (size: number) =>
      schema({
        $ref: "#/$defs/Node",
        $defs: {
          Node: {
            properties: {
              next: { $ref: "#/$defs/Node" },
              loop: { $ref: "#/$defs/Loop" },
              size: { default: size },
            },
          },
          Loop: { allOf: [{ $ref: "#/$defs/Loop" }, { $ref: "#/missing" }] },
        },
      });
    expect(diff(tree(1), tree(2))).toMatchObject([
      { event: "default-changed", name: "size", before: "1", after: "2" },
    ]);
  });

  it("ignores order", () => {
    const before = schema({
      properties: { a: { enum: [1, 2] }, b: { anyOf: [{ type: "string" }, { type: "null" }] } },
    });
    const after = schema({
      properties: { b: { anyOf: [{ type: "null" }, { type: "string" }] }, a: { enum: [2, 1] } },
    });
    expect(diff(before, after)).toEqual([]);
  });

  it("leaves other and broken files alone", () => {
    expect(diff({ properties: { a: 1 } }, { properties: {} })).toBeUndefined();
    expect(diff(api({}), '{"openapi": "3.0.0", [')).toBeUndefined();
  });
});
