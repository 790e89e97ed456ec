voice: second person
tone: calm and direct
sentence_max_words: 30
use_active_voice: true
