import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseSettings } from "../../src/settings/load.ts";
import { SETTING_KEYS } from "../../src/settings/schema.ts";

const page = readFileSync(new URL("../../docs/settings.md", import.meta.url), "utf8");

it("documents every key, with the schema's default and description", () => {
  const rows = page.split("\n").filter((line) => line.startsWith("| `"));
  const documented = rows.map((row) =>
    row
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  const real = [...SETTING_KEYS].map(([key, schema]) => {
    const fallback = JSON.stringify(schema.parse(undefined));
    return [`\`${key}\``, fallback === undefined ? "" : `\`${fallback}\``, schema.description];
  });
  expect(documented).toEqual(real);
});

it.each(page.match(/(?<=```yaml\n)[^]*?(?=```)/g))(
  "shows example %#, which loads with no warning",
  (example) => {
    expect(parseSettings(Buffer.from(example), "example.yml", "app").warnings).toEqual([]);
  },
);
