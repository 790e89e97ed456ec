export const core = { installation: 1, repository: "acme/core" };
export const web = { installation: 2, repository: "other/web" };
export const REPORT = { receipt: { calls: 1 } };

export const covered = (pull) => ({ pull, commit: "c0ffee", pages: [], releaseNote: [] });
export const docsPull = (number) => ({ number, url: `https://github.test/acme/docs/pull/${number}` });

export const track = (more = {}) => ({
  ...core,
  pull: 7,
  isRolling: false,
  docs: "acme/docs",
  branch: "main",
  state: "open",
  awaitsSource: false,
  guidance: [],
  covers: [],
  ...more,
});

export const run = (job, more = {}) => ({
  ...core,
  job,
  branch: "main",
  pull: 7,
  title: "Add a flag",
  url: "https://github.test/acme/core/pull/7",
  cause: "comment",
  asker: "ada",
  ...more,
});

export const lesson = (page, kind = "kept", pull = 7) => ({ pull, page, kind, files: ["a.ts"] });
export const noObjections = () => [];
