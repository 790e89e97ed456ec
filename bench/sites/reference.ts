import { execFile } from "node:child_process";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { z } from "zod";
import { Failure } from "../../src/failure.ts";
import { isInside, joinPath } from "../../src/site/paths.ts";
import type { Site } from "../../src/site/site.ts";

const SCRIPT = fileURLToPath(new URL("reference.py", import.meta.url));
const pageSchema = z.object({
  path: z.string(),
  ids: z.array(z.string()),
  anchors: z.array(z.string()),
  dead: z.array(z.string()),
});

export type ReferencePage = z.output<typeof pageSchema>;

/** What MkDocs makes of each page. Paths are from the snapshot's root, as ours are. */
export async function referencePages(site: Site, python: string): Promise<ReferencePage[]> {
  const folder = await mkdtemp(join(tmpdir(), "docnerd-sites-"));
  const fromRoot = (path: string): string => joinPath(site.docsDir, path);
  try {
    // Files other than pages are left empty: a link needs only their names.
    for (const path of [...site.files].filter((file) => isInside(site.docsDir, file))) {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), site.pages.get(path)?.text ?? "");
    }
    const pages = z.array(pageSchema).parse(JSON.parse(await runScript(python, join(folder, site.docsDir))));
    return pages.map((page) => ({ ...page, path: fromRoot(page.path), dead: page.dead.map(fromRoot) }));
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function runScript(python: string, docsDir: string): Promise<string> {
  try {
    return (await promisify(execFile)(python, ["-I", SCRIPT, docsDir], { maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Failure(
      `${python} could not run MkDocs 1.4. Install Debian's \`mkdocs\` and \`mkdocs-material\`.\n${String(error)}`,
    );
  }
}
