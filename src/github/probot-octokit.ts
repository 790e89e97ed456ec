import { ProbotOctokit } from "probot";

/**
 * Probot's client without throttling, which spaces GraphQL reads a second apart, and without retries,
 * which repeat writes blindly. Only a function overrides Probot's own defaults; an object does not.
 */
export const PlainOctokit: typeof ProbotOctokit = ProbotOctokit.defaults((options: object) => ({
  ...options,
  throttle: { enabled: false },
  retry: { enabled: false },
}));
