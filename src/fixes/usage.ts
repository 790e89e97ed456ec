import { mainProgramOf } from "./flags.ts";
import { isInSourcePath } from "./names.ts";

/** What the docs as a whole say of a name, worked out only when a mention needs it. */
export class NameUsage {
  private program: { readonly name: string | undefined } | undefined;
  private members: Map<string, Set<string>> | undefined;

  constructor(private readonly pages: readonly string[]) {}

  isMainProgram(name: string): boolean {
    this.program ??= { name: mainProgramOf(this.pages) };
    return this.program.name === name;
  }

  /** Whether some type has a method of this name, which a bare `name()` may then mean. */
  isMethod(name: string, file: string): boolean {
    this.members ??= this.readMembers();
    return [...(this.members.get(name) ?? [])].some((type) => !isInSourcePath(type, { file }));
  }

  private readMembers(): Map<string, Set<string>> {
    const members = new Map<string, Set<string>>();
    for (const page of this.pages) {
      for (const [, type = "", name = ""] of page.matchAll(/\b([A-Z]\w*)\.(\w+)[(`]/g)) {
        members.set(name, (members.get(name) ?? new Set<string>()).add(type));
      }
    }
    return members;
  }
}
