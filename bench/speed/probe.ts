// Times the ranking in a process of its own, so that the first run finds no index and no compiled code.
import { readChange } from "../../src/change/read.ts";
import { blobId } from "../../src/files/snapshot.ts";
import { folderSnapshot } from "../../src/git/folder.ts";
import { listRange } from "../../src/git/range.ts";
import { rankPages } from "../../src/ranking/rank.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { loadSite } from "../../src/site/load.ts";
import type { Page, Site } from "../../src/site/site.ts";

const WARM_RUNS = 5;

/** Each copy has its own blob id, or the index would answer for it. */
function multiplied(site: Site, copies: number): Site {
  const pages = Array.from({ length: copies }, (_, copy) =>
    [...site.pages.values()].map((page): [string, Page] => {
      const path = page.path.replace(/\.md$/, `-${copy}.md`);
      return [path, { ...page, path, id: blobId(Buffer.from(path)) }];
    }),
  );
  return { ...site, pages: new Map(pages.flat()) };
}

const [source = "", commit = "", docs = "", copies = "1"] = process.argv.slice(2);
const site = multiplied(await loadSite(folderSnapshot(docs)), Number(copies));
const change = await readChange(await listRange(source, `${commit}^`, commit), DEFAULT_SETTINGS.pr_analysis);

function timeRanking(): number {
  const start = performance.now();
  rankPages(site, change);
  return performance.now() - start;
}

console.log(JSON.stringify({ cold: timeRanking(), warm: Array.from({ length: WARM_RUNS }, timeRanking) }));
