name: flink-migrate
description: Checks a repository's Apache Flink configuration, annotates what needs attention, and writes a summary.
inputs:
  path:
    description: The folder or file to check.
    default: .
  arguments:
    description: More flags, separated by white space, such as "--deployment yarn --to 2.3".
    default: ""
runs:
  using: composite
  steps:
    - name: Install
      shell: bash
      run: npm ci --prefix "$GITHUB_ACTION_PATH" --include=dev --no-audit --no-fund
    - name: Summarise and check
      shell: bash
      env:
        CHECKED_PATH: ${{ inputs.path }}
        ARGUMENTS: ${{ inputs.arguments }}
      run: |
        read -rd '' -a flags <<<"$ARGUMENTS" || true
        report() { node "$GITHUB_ACTION_PATH/bin/flink-migrate.cjs" "${flags[@]}" "$@" -- "$CHECKED_PATH"; }
        report --format markdown >>"$GITHUB_STEP_SUMMARY" || true
        report --check --format github
