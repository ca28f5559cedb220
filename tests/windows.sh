#!/bin/bash
# Builds ssq.exe, and runs the reference cases, the tests of files and the console's events under Wine.
# It needs Debian, root or sudo, and Rust.
set -euo pipefail
cd "$(dirname "$0")/.."

.ci/packages rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64-win32 wine wine64

target=x86_64-pc-windows-gnu
# Another compiler may build this, and the two would keep replacing each other's build scripts in one directory.
export CARGO_TARGET_DIR=$PWD/target/cross
programs=$CARGO_TARGET_DIR/$target/debug

work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' WINEPATH=$programs LC_ALL=C.UTF-8
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$work"' EXIT

.ci/cargo-for $target test --locked --test suite --no-run

# Wine's server and services stay for all the tests, and must not hold on to the pipes of any of them.
mkdir "$WINEPREFIX"
wineserver --persistent </dev/null &>/dev/null
wineboot --init </dev/null &>/dev/null
x86_64-w64-mingw32-gcc -shared tests/windows/random.c -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
x86_64-w64-mingw32-gcc tests/windows/console_event.c -o "$work/console_event.exe"

CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine .ci/cargo-for $target test --locked --test suite -- cases:: files::

expect() {
  [[ $2 =~ $3 ]] || { echo "$1: wanted $3, got $2" >&2; exit 1; }
  echo "ok: $1"
}

mkdir "$work/folder"
cd "$work/folder"
expect "Ctrl-C ends a save" "$(wine ../console_event.exe 0)" '^130$'
expect "Ctrl-C leaves no file" "$(ls -A)" '^$'
# The status is that of whichever ends the process first, ssq or the console.
expect "closing the console ends a save" "$(wine ../console_event.exe 2)" '^(129|1)$'
expect "closing the console leaves no file" "$(ls -A)" '^$'

echo old >s.csv
failure=$(wine "$programs/ssq.exe" -e 'save(1..9 |> map(1 / (it - 9)), "s.csv")' 2>&1 || true)
expect "a save can fail" "$failure" 'division by zero'
expect "that leaves only the old file" "$(ls -A) $(cat s.csv)" '^s.csv old$'

# Wine tells the memory that Linux does. That changes by the moment, so the limit only has to come near its share.
limit=$(wine "$programs/ssq.exe" --memory 1/1024 -e '1..10^12' 2>&1 | grep -oP 'memory limit of \K\d+(?= MiB)' || true)
share=$(awk '/MemAvailable/ { print int($2 / 1024 / 1024) }' /proc/meminfo)
expect "the memory limit is near $share MiB" "$((${limit:-0} - share))" '^-?[0-2]$'
