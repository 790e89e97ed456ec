export const MODES = {
  file: "100644",
  executable: "100755",
  folder: "040000",
  submodule: "160000",
  symlink: "120000",
} as const;

export interface Child {
  readonly mode: string;
  readonly id: string;
}

export function parseChildren(content: Buffer): Map<string, Child> {
  const children = new Map<string, Child>();
  for (let at = 0; at < content.length;) {
    const space = content.indexOf(" ", at);
    const end = content.indexOf(0, space);
    children.set(content.toString("utf8", space + 1, end), {
      mode: content.toString("utf8", at, space).padStart(6, "0"),
      id: content.toString("hex", end + 1, end + 21),
    });
    at = end + 21;
  }
  return children;
}

export function serialise(children: ReadonlyMap<string, Child>): Buffer {
  const entries = [...children].map(([name, { mode, id }]) => ({
    // Git sorts a folder as if its name ended in a slash.
    key: Buffer.from(mode === MODES.folder ? `${name}/` : name),
    parts: [Buffer.from(`${mode.replace(/^0/, "")} ${name}\0`), Buffer.from(id, "hex")],
  }));
  return Buffer.concat(entries.sort((a, b) => a.key.compare(b.key)).flatMap(({ parts }) => parts));
}
