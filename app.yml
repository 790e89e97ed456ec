# Seeds the registration of the GitHub App. Editing it does not change an App that already exists.
name: docNerd
description: Turns a comment on a pull request into a docs pull request for an MkDocs site.
# GitHub refuses a manifest with no homepage. Put your own here.
url: https://www.mkdocs.org

public: false

default_events:
  # Commands.
  - issue_comment
  - pull_request_review_comment
  # Follow a docs PR's source and its target; check each pull request.
  - pull_request
  - push
  # The check's button and re-runs; the job or workflow that it waits for.
  - check_run
  - check_suite
  - workflow_run

default_permissions:
  # Read the change and the site; push the work branch.
  contents: write
  # Reply on the source pull request; open and label the docs pull request.
  pull_requests: write
  # GitHub sends `issue_comment` only to Apps that can read issues.
  issues: read
  # Learn whether the person who asks has write access.
  metadata: read
  # The main job needs none of the rest. Leave one out with its events, and only these settings stop working:
  # `watch.check`, `watch.wait_for.job` and `policy.passing_ci`.
  checks: write
  # `watch.wait_for.workflow`.
  actions: read
  # `policy.passing_ci`.
  statuses: read
