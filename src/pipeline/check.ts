import { checkEdits, type Checked } from "../checks/check-edits.ts";
import type { Finding } from "../checks/finding.ts";
import { textSafetyFindings } from "../checks/safety/safety.ts";
import type { FileWrite } from "../files/snapshot.ts";
import { editsOf, type Drafts } from "./draft.ts";
import { placeNewPages } from "./navigation.ts";
import type { Material } from "./run.ts";

export interface CheckedDrafts extends Checked {
  readonly drafts: Drafts;
  readonly navigation: readonly FileWrite[];
  /** New pages that found no place in the navigation. No rewrite can mend that. */
  readonly unplaced: readonly Finding[];
}

export async function checkDrafts(material: Material, drafts: Drafts): Promise<CheckedDrafts> {
  const { writes, findings } = placeNewPages(material.site, drafts);
  const checked = await checkEdits(material, editsOf(drafts), writes);
  const titles = [...drafts.values()].flatMap(({ path, edit, newPage }) =>
    edit && newPage ? textSafetyFindings(path, newPage.title, material.secrets) : [],
  );
  return {
    ...checked,
    damage: [...checked.damage, ...titles],
    drafts,
    navigation: writes,
    unplaced: findings,
  };
}

/** Withholds each edit that does damage. That can break another edit's link, so it checks again. */
export async function withholdDamage(material: Material, drafts: Drafts): Promise<CheckedDrafts> {
  const checked = await checkDrafts(material, drafts);
  if (checked.damage.length === 0) return checked;

  const kept = new Map(drafts);
  for (const [path, draft] of drafts) {
    const faults = checked.damage.filter((finding) => finding.path === path);
    if (faults.length === 0) continue;
    const edit = draft.edit?.text === draft.sound?.text ? undefined : draft.sound;
    const detail = `${edit ? "An earlier, sound version of the edit is kept. " : ""}${[...new Set(faults.map(({ message }) => message))].join(" ")}`;
    kept.set(path, { ...draft, edit, skipped: { reason: "withheld", detail } });
  }
  if (!checked.damage.some(({ path }) => drafts.get(path)?.edit))
    throw new Error("A check blames no edited page.");
  return withholdDamage(material, kept);
}

/** A revision may do damage that the edit before it did not. That earlier edit is then the one to keep. */
export function withSoundEdits({ drafts, damage }: CheckedDrafts): Drafts {
  const isSound = (path: string): boolean => !damage.some((finding) => finding.path === path);
  return new Map(
    [...drafts].map(([path, draft]) => [path, isSound(path) ? { ...draft, sound: draft.edit } : draft]),
  );
}
