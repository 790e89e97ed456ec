import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../support/cli.ts";

/** Debian's packages install for this one, which need not be the first on the path. */
const PYTHON = "/usr/bin/python3";
const PROBE = "import mkdocs_literate_nav, mkdocs.utils; assert 'material' in mkdocs.utils.get_theme_names()";
const MISSING = "MkDocs is missing: `apt-get install mkdocs mkdocs-material mkdocs-literate-nav`.";

const isInstalled = spawnSync(PYTHON, ["-c", PROBE]).status === 0;

export function requireMkdocs({ skip }) {
  if (isInstalled) return;
  if (process.env.CI) throw new Error(MISSING);
  skip(MISSING);
}

/** Runs `mkdocs build --strict`. Call it within a test, which removes the site when it ends. */
export function build(files) {
  const folder = scratch(files);
  const { status, stderr } = spawnSync(PYTHON, ["-m", "mkdocs", "build", "--strict"], {
    cwd: folder,
    encoding: "utf8",
  });
  return { status, log: stderr, read: (path) => readFileSync(join(folder, "site", path), "utf8") };
}

/** The pages in Material's menu, in order, each as "title: address" and indented by its depth. */
export function menuOf(html) {
  const sidebar = html.slice(html.indexOf("md-nav--primary"), html.indexOf("md-sidebar--secondary"));
  const tags = sidebar.matchAll(/<(\/?)nav\b|<a href="([^"#]+)" class="md-nav__link[^>]*>([^<]*)/g);
  const menu = [];
  let depth = 0;
  for (const [, closes, address, title] of tags) {
    if (address) menu.push(`${"  ".repeat(depth)}${title.trim()}: ${address}`);
    else depth += closes ? -1 : 1;
  }
  return menu;
}
