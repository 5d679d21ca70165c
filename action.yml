name: derive
description: Fail when a formula in a course is wrong, with an annotation on its line.
inputs:
  command:
    description: check, for documents, or verify, for proof scripts
    default: check
  paths:
    description: Files or folders, one a line. By default, those in derive's settings.
    default: ""
  strict:
    description: With check, also fail on conditional, undecided and unreadable steps
    default: "false"
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false
    - shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        export LD_LIBRARY_PATH="${PYTHON%/*}/../lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        "$PYTHON" -m venv "$RUNNER_TEMP/derive"
        "$RUNNER_TEMP/derive/bin/pip" install --quiet "$GITHUB_ACTION_PATH"
    - shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        COMMAND: ${{ inputs.command }}
        PATHS: ${{ inputs.paths }}
        STRICT: ${{ inputs.strict }}
      run: |
        export LD_LIBRARY_PATH="${PYTHON%/*}/../lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        arguments=("$COMMAND" --format github)
        if [ "$STRICT" = true ] && [ "$COMMAND" = check ]; then arguments+=(--strict); fi
        arguments+=(--)
        while IFS= read -r path; do if [ -n "$path" ]; then arguments+=("$path"); fi; done <<< "$PATHS"
        "$RUNNER_TEMP/derive/bin/derive" "${arguments[@]}"
