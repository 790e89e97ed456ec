import type { Change } from "../change/change.ts";
import type { FileWrite } from "../files/snapshot.ts";
import type { Rules } from "../rules/rules.ts";
import type { Site } from "../site/site.ts";
import type { EditedPage } from "./edited.ts";
import { editExampleFindings } from "./examples/examples.ts";
import type { Finding } from "./finding.ts";
import { ground, type Ground } from "./grounding/grounding.ts";
import { editLinkFindings } from "./links/links.ts";
import { safetyFindings } from "./safety/safety.ts";
import { editStructureFindings } from "./structure/structure.ts";
import { editStyleFindings } from "./style/style.ts";

export interface CheckContext {
  readonly site: Site;
  readonly change: Change;
  readonly rules: Rules;
  /** The operator's own secrets, which no pattern could know. */
  readonly secrets: readonly string[];
}

export interface Checked {
  /** Structure, links and safety. An edit that has one of these is withheld. */
  readonly damage: readonly Finding[];
  /** The rest, which a person can judge. */
  readonly doubts: readonly Finding[];
  /** For each page, the source lines that bear out the names that its edit introduces. */
  readonly grounds: ReadonlyMap<string, readonly Ground[]>;
}

/** Finds the faults that edits introduce. Those that the site already had do not count. */
export async function checkEdits(
  { site, change, rules, secrets }: CheckContext,
  edits: readonly EditedPage[],
  navigation: readonly FileWrite[],
): Promise<Checked> {
  const grounded = edits.map((edit) => ({ path: edit.path, ...ground(site, change, edit) }));
  const examples = await Promise.all(edits.map((edit) => editExampleFindings(edit)));
  return {
    damage: [
      ...edits.flatMap((edit) => safetyFindings(site, edit, secrets)),
      ...edits.flatMap((edit) => editStructureFindings(site, edit)),
      ...editLinkFindings(site, edits, navigation),
    ],
    doubts: [
      ...grounded.flatMap(({ findings }) => findings),
      ...examples.flat(),
      ...edits.flatMap((edit) => editStyleFindings(edit, rules)),
    ],
    grounds: new Map(grounded.map(({ path, grounds }) => [path, grounds])),
  };
}
