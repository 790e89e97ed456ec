import { memorySnapshot } from "../../src/files/memory.ts";
import { loadSite } from "../../src/site/load.ts";

export function siteOf(pages: Record<string, string>, options: Parameters<typeof loadSite>[1] = {}) {
  const files = Object.entries(pages).map(([path, text]) => [`docs/${path}`, text]);
  return loadSite(
    memorySnapshot({ "mkdocs.yml": "site_name: Test\n", ...Object.fromEntries(files) }),
    options,
  );
}
