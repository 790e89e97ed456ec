name: docNerd
description: Turns a comment on a pull request into a checked docs PR for an MkDocs site.
branding:
  icon: book-open
  color: blue

inputs:
  target-owner:
    description: The docs repository's owner. Unless given, this repository's.
  target-name:
    description: The docs repository's name. Unless given, this repository's.
  github-token:
    description: Reads the pull request and replies. Also writes the docs, unless target-repo-token is given.
    default: ${{ github.token }}
  target-repo-token:
    description: Writes the docs. Needs "Contents" and "Pull requests" write access to the docs repository.
  anthropic-api-key:
    description: An Anthropic API key.
  bot-token:
    description: A token of the account that replies should come from.

runs:
  using: node24
  main: scripts/action.mjs
