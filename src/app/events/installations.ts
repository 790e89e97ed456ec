import { repoNamed } from "../../github/github.ts";
import { schedule } from "../../jobs/task.ts";
import type { Scope } from "../../queue/queue.ts";
import type { Intake } from "../intake.ts";
import { keyOf, type EventRepository } from "./repository.ts";

export function receiveInstallations({ on, queue, store }: Intake): void {
  function prepare(
    delivery: string,
    installation: number,
    repositories: readonly EventRepository[] = [],
  ): Promise<unknown> {
    const jobs = repositories.map(({ full_name }) =>
      schedule({ queue, installation }, `prepare:${delivery}:${full_name}`, {
        kind: "prepare",
        repo: repoNamed(full_name),
      }),
    );
    return Promise.all(jobs);
  }

  async function drop(scopes: readonly Scope[]): Promise<void> {
    for (const scope of scopes) {
      await queue.cancel(scope);
      await store.forget(scope);
    }
  }

  const scopesOf = (repositories: readonly EventRepository[] = []): Scope[] =>
    repositories.map((repository) => ({ repository: keyOf(repository) }));

  on(["installation.created"], ({ id, payload }) =>
    prepare(id, payload.installation.id, payload.repositories),
  );
  on(["installation_repositories.added"], ({ id, payload }) =>
    prepare(id, payload.installation.id, payload.repositories_added),
  );
  on(["installation_repositories.removed"], ({ payload }) => drop(scopesOf(payload.repositories_removed)));
  // By name as well, for a docs repository whose sources belong to another installation.
  on(["installation.deleted"], ({ payload }) =>
    drop([{ installation: payload.installation.id }, ...scopesOf(payload.repositories)]),
  );
  // A suspension can be lifted, so what docNerd knows is kept.
  on(["installation.suspend"], ({ payload }) => queue.cancel({ installation: payload.installation.id }));
}
