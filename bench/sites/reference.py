"""Prints, as JSON, what MkDocs makes of a folder of pages: each page's ids and dead links.

The config is our own, so nothing of the site's runs: no hook, plugin or YAML tag.
"""

import io
import json
import logging
import re
import sys

from markdown.extensions import Extension
from markdown.treeprocessors import Treeprocessor
from mkdocs.config import load_config
from mkdocs.structure.files import get_files
from mkdocs.structure.pages import Page

CONFIG = """
site_name: Reference
plugins: []
markdown_extensions:
  - admonition
  - attr_list
  - def_list
  - footnotes
  - md_in_html
  - pymdownx.details
  - pymdownx.emoji
  - pymdownx.highlight: {use_pygments: false}
  - pymdownx.superfences
  - pymdownx.tabbed
"""
ANCHOR = re.compile(r"""\s(?:id|name)=["']([^"']*)""")
DEAD_LINK = re.compile(r"contains a link to '(.*)' which is not found", re.S)
# Debian's pymdownx is older than the sites', and reads a fence with options it does not know as prose.
FENCE_OPTIONS = re.compile(r'^([ \t]*`{3,} ?[\w-]+) +(\{.*\}|\w+=".*") *$', re.M)


class Headings(Extension, Treeprocessor):
    ids = []

    def extendMarkdown(self, md):
        md.treeprocessors.register(self, "headings", -1)

    def run(self, root):
        self.ids = [node.get("id") for node in root.iter() if re.fullmatch("h[1-6]", str(node.tag))]


class DeadLinks(logging.Handler):
    def __init__(self):
        super().__init__()
        self.targets = []

    def emit(self, record):
        self.targets += DEAD_LINK.findall(record.getMessage())


def render(file, files, config):
    headings, dead = Headings(), DeadLinks()
    logging.getLogger("mkdocs").handlers = [dead]
    page = Page(None, file, config)
    page.read_source(config)
    page.markdown = FENCE_OPTIONS.sub(r"\1", page.markdown)
    page.render({**config, "markdown_extensions": [*config["markdown_extensions"], headings]}, files)
    anchors = ANCHOR.findall(page.content)
    return {"path": file.src_uri, "ids": headings.ids, "anchors": anchors, "dead": dead.targets}


def main(docs_dir):
    config = load_config(io.StringIO(CONFIG), docs_dir=docs_dir, site_dir=f"{docs_dir}-site")
    files = get_files(config)
    json.dump([render(file, files, config) for file in files.documentation_pages()], sys.stdout)


main(sys.argv[1])
