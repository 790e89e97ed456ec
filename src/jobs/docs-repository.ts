import { Failure } from "../failure.ts";
import { fullName, repoKey, type Repository } from "../github/github.ts";
import type { Settings } from "../settings/schema.ts";
import type { Services } from "./services.ts";

/** Opens the docs repository for someone who may write to the source repository. */
export async function openDocs(
  source: Repository,
  settings: Settings,
  asker: string | undefined,
  { github, withToken, operator, host }: Services,
): Promise<Repository> {
  const wanted = {
    owner: settings.target_repo.owner ?? operator.targetRepo.owner ?? source.owner,
    name: settings.target_repo.name ?? operator.targetRepo.name ?? source.name,
  };
  const name = fullName(wanted);
  if (repoKey(wanted) === repoKey(source)) return source;

  if (wanted.owner.toLowerCase() !== source.owner.toLowerCase() && !operator.allowsPair(source, wanted)) {
    throw new Failure(
      `The docs repository \`${name}\` has a different owner from this one. Whoever runs docNerd can allow that by adding \`${fullName(source)}:${name}\` to \`DOCNERD_ALLOWED_PAIRS\`.`,
    );
  }
  const { token } = settings.target_repo;
  const docs = await (token && withToken ? withToken(token) : github).open(wanted);
  if (!docs) {
    throw new Failure(
      host === "app"
        ? `The App is not installed on the docs repository \`${name}\`, or no such repository exists. Install it there, or correct \`target_repo\` in \`.github/docnerd.yml\`.`
        : `The token cannot see the docs repository \`${name}\`. Give it access, or correct the repository's name.`,
    );
  }
  if (docs.isPrivate && asker !== undefined && (await docs.permissionOf(asker)) === "none") {
    throw new Failure(
      `Asking needs read access to the docs repository \`${name}\`. Ask one of its admins for it.`,
    );
  }
  return docs;
}

/** Whether one repository's titles, paths and quotes may appear in another. */
export function mayShow(from: Pick<Repository, "isPrivate">, to: Pick<Repository, "isPrivate">): boolean {
  return !from.isPrivate || to.isPrivate;
}
