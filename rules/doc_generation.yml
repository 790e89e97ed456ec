priority:
  1: Correct what the change made wrong, examples included.
  2: Add what a user needs in order to use the change, on the page that covers the subject.
  3: Leave everything else as it is, even where it could be better.
invalidation_triggers:
  - A command, option, setting or public API is added, renamed, deprecated or removed.
  - A default, a limit, a requirement or a visible behaviour changes.
create_new_files:
  allowed: true
  require_justification: true
guidance:
  - State only what the source shows. Never guess a name, a default, a version or an address.
  - Leave records of the past, such as old release notes, as they are.
