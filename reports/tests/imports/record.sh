#!/usr/bin/env bash
# Runs the real tools on project/ and keeps their output in recorded/, for the importers' tests.
# The folder in which they ran is recorded as /project.
set -u
here=$(cd "$(dirname "$0")" && pwd)
out=$here/recorded
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
mkdir -p "$out"
cp -r "$here/project/." "$work"
cd "$work" || exit
export LC_ALL=C.UTF-8

"${CLANG:-clang}" --analyze -Xclang -analyzer-output=plist-multi-file buffer.c -o "$out/clang.plist" 2>/dev/null
"${CLANG:-clang}" --analyze -Xclang -analyzer-output=sarif buffer.c -o "$out/clang.sarif" 2>/dev/null
"${CLANG_TIDY:-clang-tidy}" -checks='-*,clang-analyzer-*,modernize-use-nullptr' \
  buffer.c shape.cpp -- >"$out/clang-tidy.txt" 2>/dev/null

cppcheck -q --enable=warning,style --xml buffer.c 2>"$out/cppcheck.xml"
cppcheck -q --enable=warning,style buffer.c 2>"$out/cppcheck.txt"

gcc -Wall -fanalyzer -c buffer.c 2>"$out/gcc.txt"
gcc -Wall -fanalyzer -fdiagnostics-format=json -c buffer.c 2>"$out/gcc.json"

gcc -g -fsanitize=address buffer.c -o buffer
{ ./buffer; ./buffer null; ./buffer a leak; } 2>"$out/asan.txt"

pylint tool.py >"$out/pylint.txt"
pylint --output-format=json tool.py >"$out/pylint.json"
pylint --output-format=json2 tool.py >"$out/pylint2.json"

golint tool.go >"$out/golint.txt"

javac -g --release 8 -d classes java/shop/Cart.java 2>/dev/null
"${SPOTBUGS:-spotbugs}" -textui -low -xml:withMessages -sourcepath "$work/java" \
  -output "$out/spotbugs.xml" classes

sed -i "s|$work|/project|g" "$out"/*
