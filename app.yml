# Seeds the registration of the GitHub App. Editing it does not change an App that already exists.
name: docNerd
description: Turns a comment on a pull request into a docs pull request for an MkDocs site.

public: false

default_events:
  - issue_comment

default_permissions:
  # Read the change and the site; push the work branch.
  contents: write
  # Reply on the source pull request; open and label the docs pull request.
  pull_requests: write
  # GitHub sends `issue_comment` only to Apps that can read issues.
  issues: read
  # Learn whether the person who asks has write access.
  metadata: read
