import type { Database } from "../database.ts";
import type { Records } from "../records.ts";
import { storedCancellations } from "./cancellations.ts";
import { storedHeads } from "./heads.ts";
import { storedLessons } from "./lessons.ts";
import { storedRuns } from "./runs.ts";
import { storedSpend } from "./spend.ts";
import { storedTracks } from "./tracks.ts";

export function sqlRecords(database: Database): Records {
  return {
    tracks: storedTracks(database),
    runs: storedRuns(database),
    lessons: storedLessons(database),
    heads: storedHeads(database),
    cancellations: storedCancellations(database),
    spend: storedSpend(database),
  };
}
