# Every key that the earlier Action reads, in the place where it read them.
source_repo:
  owner: someone-else
  name: another-product
  token: ${GITHUB_TOKEN}

target_repo:
  owner: acme
  name: larder-docs
  token: ${TARGET_REPO_TOKEN}

llm:
  model: claude-opus-5-5
  api_key: ${ANTHROPIC_API_KEY}
  base_url: ${ANTHROPIC_BASE_URL}

rules_path: house-rules
trigger_phrase: "@scribe, write up"
branch_prefix: scribe
allow_new_files: true

pr_analysis:
  fetch_full_contents: true
  max_files: 20
  max_content_per_file: 10000

doc_review_loop:
  enabled: true
  max_wall_seconds: 300
  max_rounds: 3

docs_fetcher:
  max_files: 2
  max_content_per_file: 5000
  max_secondary_files: 1
  secondary_content_per_file: 500

doc_generation:
  mode: phased
  phased:
    max_parallel_doc_calls: 2
    delay_seconds_between_doc_calls: 0
    api_max_retries: 4
    api_retry_base_delay_seconds: 1.5
    per_doc_max_content_chars: 60000
    narrative_max_tokens: 8192
    adequacy_max_tokens: 4096
    expansion_max_tokens: 24000
    docnerd_cache:
      enabled: true
      path: DOCNERD_CACHE.yml
      use_description_gate: true
      check_commit_after_description: false
      gate_max_tokens: 256
      describe_max_tokens: 2048
      max_chars_for_describe: 48000
      delay_seconds_between_cache_calls: 0
