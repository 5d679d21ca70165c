- id: derive-check
  name: derive check
  description: Finds wrong steps in the mathematics of documents. Never executes them.
  entry: derive check
  language: python
  files: '\.(md|markdown|qmd|tex|ipynb)$'
  require_serial: true
- id: derive-verify
  name: derive verify
  description: Runs the proof scripts named in derive's settings.
  entry: derive verify
  language: python
  types: [python]
  pass_filenames: false
