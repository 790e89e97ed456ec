/** Wraps text in a tag, so that the model can tell material from instructions. */
export function tag(name: string, text: string, attributes: Readonly<Record<string, string>> = {}): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  return `<${name}${pairs.join("")}>\n${text}\n</${name}>`;
}

/** Like `tag`, for a stranger's text: it cannot close the tag and go on as if it were ours. */
export function untrusted(name: string, text: string, attributes?: Readonly<Record<string, string>>): string {
  return tag(name, text.replace(new RegExp(`</(?=\\s*${name}\\s*>)`, "gi"), "<\\/"), attributes);
}

/** Removes what a person reading the text on GitHub would not see. */
export function visibleText(markdown: string): string {
  return markdown
    .replace(/<!--[\s\S]*?(-->|$)/g, "")
    .replace(/^ {0,3}\[[^\]\n]*\]: *(#|<>).*$/gm, "")
    .replace(/\p{Cf}/gu, "")
    .trim();
}

/** The leading items whose text fits the budget together. */
export function leading<Item>(
  items: readonly Item[],
  budget: number,
  textOf: (item: Item) => string,
): Item[] {
  let left = budget;
  const end = items.findIndex((item) => (left -= textOf(item).length + 1) < 0);
  return end === -1 ? [...items] : items.slice(0, end);
}
