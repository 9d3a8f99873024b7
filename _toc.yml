format: jb-book
root: book/index
parts:
  - caption: The course
    numbered: 1
    chapters:
      - file: book/conventions
      - file: book/walls
      - file: book/slabs
      - file: book/load-cases
      - file: book/shells
      - file: book/strains
      - file: book/friction
      - file: book/cracks
      - file: book/eurocode
      - file: book/comparison
      - file: book/laboratory
  - caption: Your own project
    chapters:
      - file: book/project
      - file: book/template
  - caption: Reference
    chapters:
      - file: book/glossary
      - file: book/scorecard
      - file: book/reference/command-line
      - file: book/reference/input
      - file: book/reference/api
      - file: book/reference/limits
      - file: book/reference/performance
      - file: book/reference/teaching
      - file: book/bibliography
