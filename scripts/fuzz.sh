#!/usr/bin/env bash
# fuzz.sh SECONDS [READER ...]: runs libFuzzer on each reader in turn, from the samples in tests/fuzz/samples.
set -euo pipefail
root=$(dirname "$(readlink -f "$0")")/..
seconds=${1:-300}
readers=("${@:2}")
((${#readers[@]} > 0)) || readers=(table tsplib mps instance region result dialogue layers problem plan formats)
cd "$root/build-fuzz"
status=0
for reader in "${readers[@]}"; do
    mkdir -p "corpus/$reader"
    NIMBY_FUZZ=$reader bin/nimby-fuzz -max_total_time="$seconds" -max_len=4096 -timeout=60 \
        -artifact_prefix="$reader-" "corpus/$reader" "$root/tests/fuzz/samples/$reader" >"$reader.log" 2>&1 || status=1
    echo "$reader: $(grep -E '^Done|^SUMMARY|written to' "$reader.log" | tr '\n' ' ')"
done
exit "$status"
