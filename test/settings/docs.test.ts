import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseSettings } from "../../src/settings/load.ts";
import { SETTING_KEYS } from "../../src/settings/schema.ts";
import { editorMarks, SHIPPED_SCHEMA } from "./editor.ts";

const page = readFileSync(new URL("../../docs/settings.md", import.meta.url), "utf8");

it("documents every key, with its default and the description that editors show", () => {
  const rows = page
    .slice(page.indexOf("\n## Keys"))
    .split("\n")
    .filter((line) => line.startsWith("| `"));
  const documented = rows.map((row) =>
    row
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  const real = [...SETTING_KEYS].map(([key, schema]) => {
    const fallback = JSON.stringify(schema.parse(undefined));
    const { description } = key
      .split(".")
      .reduce((section, name) => section.properties[name], SHIPPED_SCHEMA);
    return [`\`${key}\``, fallback === undefined ? "" : `\`${fallback}\``, description];
  });
  expect(documented).toEqual(real);
});

/** An example is of settings when it names their file, or starts with one of their keys. */
const examples = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .flatMap((path) =>
    (readFileSync(path, "utf8").match(/(?<=```yaml\n)[^]*?(?=```)/g) ?? [])
      .filter(
        (yaml) =>
          path === "docs/settings.md" ||
          yaml.startsWith("# .github/docnerd.yml") ||
          yaml.split(":")[0] in SHIPPED_SCHEMA.properties,
      )
      .map((yaml) => [path, yaml]),
  );

it.each(examples)("%s shows example %#, which docNerd and an editor accept", (_, example) => {
  expect(parseSettings(Buffer.from(example), "example.yml", "app").warnings).toEqual([]);
  expect(editorMarks(example)).toEqual([]);
});
