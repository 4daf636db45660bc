#!/usr/bin/env bash
# lint.sh [format|scripts|web|alone|tidy ...]: checks the whole tree, by default in all five ways.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."

files() {
    git ls-files --cached --others --exclude-standard -z -- "$@"
}

lint_format() {
    files '*.cpp' '*.hpp' | xargs -0 clang-format-19 --dry-run --Werror
}

configure() {
    # Only the compile commands are needed. GCC's precompiled headers mean nothing to Clang.
    cmake --preset release -B build-lint --log-level=WARNING -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DNIMBY_TESTS=ON \
        -DNIMBY_JOIN_SOURCES=OFF -DNIMBY_BENCHMARKS=ON -DNIMBY_PYTHON=ON -DPython_EXECUTABLE=/usr/bin/python3 >/dev/null
}

lint_alone() {
    configure
    files {lib,solvers,algorithms,apps/{cli,commands,reports,studies}}'/*.cpp' |
        xargs -0 /usr/bin/python3 scripts/compile_alone.py build-lint
}

lint_tidy() {
    configure
    files '*.cpp' | xargs -0 /usr/bin/python3 scripts/tidy.py build-lint
}

lint_scripts() {
    files '*.sh' '*.bash' run .ci/run | xargs -0 shellcheck --external-sources
    files '*.py' '*.pyi' | xargs -0 /usr/bin/python3 -m flake8
    /usr/bin/python3 -m mypy apps/python/nimby apps/python/wheel_backend.py apps/benchmarks/*.py scripts/*.py
}

lint_web() {
    cd apps/reports/web
    [[ node_modules -nt package-lock.json ]] || npm ci --no-audit --no-fund --loglevel=error
    npm run --silent lint
}

parts=("$@")
((${#parts[@]} > 0)) || parts=(format scripts web alone tidy)
for part in "${parts[@]}"; do
    echo "Lint: $part" >&2
    ("lint_$part")
done
