guidance:
  - Use the site's own word for each thing, and the same word every time.
  - Use the names that users see, not internal ones.
  - Make link text say where the link leads.
