import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { parseYaml } from "../../src/text/yaml.ts";

export const SHIPPED_SCHEMA = JSON.parse(readFileSync("settings.schema.json", "utf8"));

const validate = new Ajv({ strict: true, allowUnionTypes: true, allErrors: true }).compile(SHIPPED_SCHEMA);

/** What an editor would mark in a settings file. */
export function editorMarks(yaml: string): string[] {
  validate(parseYaml(yaml, "example.yml").value ?? null);
  return (validate.errors ?? []).map(({ instancePath, message }) => `${instancePath} ${message}`);
}
