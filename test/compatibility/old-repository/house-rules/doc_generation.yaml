priority:
  1: Correct what the change made false
  2: Add to the page that owns the subject
invalidation_triggers:
  - A flag is renamed
  - A default changes
create_new_files:
  allowed: false
  exceptions:
    - A feature that no page could hold
  require_justification: true
