name: sizelab
description: Verifies a numerical method or a size-structured population model, and fails on a failed check or a regression.

inputs:
  method:
    description: A built-in method, or the path of a .ts or .js file.
  model:
    description: A built-in model, or the path of a model file.
  set:
    description: Changes to the model's parameters, one name=value on each line.
  until:
    description: How long the model is simulated.
  only:
    description: Suites, studies, tasks or checks to run, one on each line.
  seed:
    description: The seed of the generated cases.
  shard:
    description: I/N, to run part I of N.
  timeout:
    description: Seconds after which a task fails.
  baseline:
    description: The path of an earlier results.json to compare with.
  merge:
    description: A folder that holds one folder for each shard. They are merged, and nothing is run.
  out:
    description: The folder of the report.
    default: reports/latest
  artifact:
    description: The name under which the report is uploaded. Empty for no upload.
    default: sizelab-report

runs:
  using: composite
  steps:
    - name: Build sizelab
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --include=dev --ignore-scripts --no-audit --no-fund && npm run build:code

    # Inputs reach the script as environment variables, so the shell never reads them as code.
    - name: Run sizelab
      shell: bash
      env:
        INPUT_METHOD: ${{ inputs.method }}
        INPUT_MODEL: ${{ inputs.model }}
        INPUT_SET: ${{ inputs.set }}
        INPUT_UNTIL: ${{ inputs.until }}
        INPUT_ONLY: ${{ inputs.only }}
        INPUT_SEED: ${{ inputs.seed }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_TIMEOUT: ${{ inputs.timeout }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_MERGE: ${{ inputs.merge }}
        INPUT_OUT: ${{ inputs.out }}
      run: |
        args=()
        flag() {
          while IFS= read -r value; do
            if [ -n "$value" ]; then args+=("--$1=$value"); fi
          done <<< "$2"
        }
        flag out "$INPUT_OUT"
        flag baseline "$INPUT_BASELINE"
        if [ -n "$INPUT_MERGE" ]; then
          exec node "$GITHUB_ACTION_PATH/dist/bin.js" merge "${args[@]}" -- "$INPUT_MERGE"/*/
        fi
        flag method "$INPUT_METHOD"
        flag model "$INPUT_MODEL"
        flag set "$INPUT_SET"
        flag until "$INPUT_UNTIL"
        flag only "$INPUT_ONLY"
        flag seed "$INPUT_SEED"
        flag shard "$INPUT_SHARD"
        flag timeout "$INPUT_TIMEOUT"
        exec node "$GITHUB_ACTION_PATH/dist/bin.js" verify "${args[@]}"

    - name: Upload the report
      if: ${{ !cancelled() && inputs.artifact != '' }}
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.artifact }}
        path: ${{ inputs.out }}
