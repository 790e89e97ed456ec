import type { Cause, RunOutcome } from "../../store/records.ts";

// The API takes the keys, and the pages show the values.

export const OUTCOMES: Readonly<Record<RunOutcome, string>> = {
  running: "Running",
  published: "Published",
  previewed: "Previewed",
  "no-edits": "No edits",
  failed: "Failed",
  cancelled: "Cancelled",
};

export const CAUSES: Readonly<Record<Cause, string>> = {
  comment: "Comment",
  preview: "Preview",
  revise: "Revision",
  correction: "Correction",
  button: "Check button",
  merge: "Merge",
  update: "Update",
  conflict: "Conflict",
};
