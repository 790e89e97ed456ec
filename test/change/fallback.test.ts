import { describe, expect, it } from "vitest";
import { kindOf } from "../../src/change/facts/fact.ts";
import { fallbackFacts } from "../../src/change/facts/fallback.ts";
import { changeOf } from "../support/change.ts";

function factsOf(...patches: string[]) {
  const files = patches.map((lines, index) => {
    const path = `${index}.rb`;
    return {
      path,
      previousPath: path,
      status: "modified",
      role: "source",
      patch: `@@ -3,1 +7,1 @@\n${lines}`,
    } as const;
  });
  return fallbackFacts(files, files).map((fact) => `${kindOf(fact)} ${fact.name}:${fact.line}`);
}

describe("fallbackFacts", () => {
  it("names what appears and vanishes, by its shape", () => {
    expect(factsOf(`-return old_name if on("--jobs")\n+return ENV["APP_JOBS"] || get("pool.size")`)).toEqual([
      "flag-removed --jobs:3",
      "env-added APP_JOBS:7",
      "string-added pool.size:7",
      "identifier-removed old_name:3",
    ]);
  });

  it("ignores moves and comments", () => {
    expect(factsOf("-def max_jobs", "+def max_jobs\n+# see other_thing")).toEqual([]);
  });

  it("ignores manifests and new sample data", async () => {
    const { files } = await changeOf(
      {},
      { "Cargo.toml": "some_crate = 1\n", "event.json": '{"eventName": 1}\n' },
    );
    expect(fallbackFacts(files, files)).toEqual([]);
  });

  it("is bounded", () => {
    expect(factsOf(Array.from({ length: 500 }, (_, index) => `+name_${index}`).join("\n"))).toHaveLength(12);
  });
});
