guidance:
  - Put a fact where a reader would look for it, beside its siblings and in their form and order.
  - Capitalise headings as the page does. Keep existing headings, because other pages link to them.
  - Explain a thing once, and link to it from elsewhere.
  - Open a new page with what it helps the reader do, and shape it like its neighbours.
