import { readOnly } from "../github/read-only.ts";
import type { AppServices } from "../jobs/services.ts";

const PREFIX = "dry:";

/** Services that write nothing to GitHub, and leave docNerd no belief that they did. */
export function dryRun(services: AppServices): AppServices {
  const { github, log, tracking } = services;
  const { records, queue } = tracking;
  const unsaved = (): Promise<void> => Promise.resolve();
  return {
    ...services,
    github: readOnly(github, log),
    tracking: {
      ...tracking,
      records: { ...records, tracks: { ...records.tracks, put: unsaved, setEnding: unsaved } },
      queue: {
        // An id is used only once, and the real run must still be possible afterwards.
        add: (job) => queue.add({ ...job, id: PREFIX + job.id }),
        cancel: (scope) => queue.cancel(scope),
        find: (id) => queue.find(id),
        unfinished: (lane) => queue.unfinished(lane),
      },
    },
  };
}
