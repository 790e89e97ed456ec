required_sections:
  - Overview
heading_style: sentence_case
