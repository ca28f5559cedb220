#!/bin/bash
# Installs the committed ssq from its git URL and from its packages, and runs the main job with each
# binary outside the checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
# The two installs share their compiled dependencies.
export CARGO_TARGET_DIR=$work/target

check() {
  "$1/bin/ssq" main.ssq | diff - "$checkout/examples/main.out"
  [ "$("$1/bin/ssq" -e 'count(max_betti(31, PP(3)))')" = 5 ]
  echo "$1: $("$1/bin/ssq" --version) runs the main job"
}

git clone --quiet "$checkout" clone
cp clone/examples/main.ssq .
cargo install --locked --git "file://$work/clone" --root from-git ssq-lang
check from-git

# The install below is the check that the packages build.
(cd clone && cargo package --workspace --locked --no-verify)
for crate in target/package/*.crate; do tar -xzf "$crate"; done
rm -rf clone
# ssq-lang asks for ssq-core by version, as it will from a registry.
cargo install --path ssq-lang-* --root from-package --config "patch.crates-io.ssq-core.path=\"$(echo "$work"/ssq-core-*)\""
check from-package
