- id: derive-check
  name: derive check
  description: Finds wrong steps in the mathematics of documents. Never executes them.
  entry: derive check
  language: python
  files: '(?i)\.(md|markdown|qmd|rmd|myst|ipynb|tex|ltx|rst|typ|txt|docx|odt)$'
  exclude: '(^|/)(requirements[^/]*|constraints|CMakeLists|LICEN[CS]E|robots)\.txt$'
  require_serial: true
- id: derive-verify
  name: derive verify
  description: Runs the proof scripts named in derive's settings.
  entry: derive verify
  language: python
  types: [python]
  pass_filenames: false
