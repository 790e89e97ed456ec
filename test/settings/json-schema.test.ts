import { expect, it } from "vitest";
import { settingsJsonSchema } from "../../src/settings/json-schema.ts";
import { parseSettings } from "../../src/settings/load.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { OLD_CONFIG } from "../compatibility/old-repository.ts";
import { editorMarks, SHIPPED_SCHEMA } from "./editor.ts";

const load = (yaml: string) => parseSettings(Buffer.from(yaml), "example.yml", "action");

it("ships the schema that the definitions generate", () => {
  expect(SHIPPED_SCHEMA, "Run `npm run schema`.").toEqual(settingsJsonSchema());
});

it("offers defaults that are valid to write, and change nothing", () => {
  const defaultsOf = ({ properties, default: fallback }) =>
    properties
      ? Object.fromEntries(Object.keys(properties).map((name) => [name, defaultsOf(properties[name])]))
      : fallback;
  const file = JSON.stringify(defaultsOf(SHIPPED_SCHEMA));
  expect(editorMarks(file)).toEqual([]);
  expect(load(file)).toEqual({ settings: DEFAULT_SETTINGS, warnings: [] });
});

it.each([
  ["an earlier docNerd's file", OLD_CONFIG],
  ["an empty file", "# nothing"],
  ["empty keys", "llm:\nrules_path:\nwatch:\n  on_merge:\n  skip_titles:"],
  ["one value for a list", "docs_pr: { labels: docs }\nwatch: { wait_for: { conclusions: neutral } }"],
  ["numbers as branches", "branches: { by_base: { 7.10: 7.10 }, groups: { old: [7.10, 8] } }"],
  ["words for flags, and quoted numbers", 'allow_new_files: no\npolicy: { approvals: "2" }'],
  ["logins with an @", 'docs_pr: { reviewers: "@acme/writers" }\nwatch: { skip_authors: "@renovate[bot]" }'],
  ["an anchor", "x-shared: &shared { ignore: docs/api/ }\nsite: { <<: *shared }"],
])("accepts %s, as docNerd does", (_, yaml) => {
  expect(editorMarks(yaml)).toEqual([]);
  expect(load(yaml).warnings).toEqual([]);
});

it.each([
  "rule_path: rules",
  "watch: { labels: { neded: docs } }",
  "watch: { x-note: only at the top }",
  "watch: true",
  "watch: { check: ture }",
  "watch: { on_merge: always }",
  "watch: { wait_for: { conclusions: [sucess] } }",
  "target_repo: { name: acme/docs }",
  "llm: { base_url: example.com }",
  "budget: { max_run_dollars: $2 }",
  "doc_generation: { max_pages: 0 }",
  "doc_generation: { max_pages: 1.5 }",
  "docs_fetcher: { max_files: 20001 }",
  "branches: { by_base: [main] }",
  "branches: { versions: { latest: [a, b] } }",
])("marks %s, as docNerd does", (yaml) => {
  expect(editorMarks(yaml)).not.toEqual([]);
  expect(() => {
    const [warning] = load(yaml).warnings;
    if (warning) throw new Error(warning);
  }).toThrow("`example.yml`, line 1");
});
