voice: Match the page's voice, spelling and formatting. Where it gives no lead, address the reader as "you".
tone: Plain and factual. No praise of the product, and no filler.
use_active_voice: true
sentence_max_words: 50
guidance:
  - Most sentences need fewer than 25 words.
  - Describe the product as it is. Keep "now", "new" and "previously" for release notes and migration guides.
  - Put commands, flags, keys, paths and values in code spans, spelled exactly as in the source.
