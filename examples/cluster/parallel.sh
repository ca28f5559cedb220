#!/bin/bash
# Runs search.ssq in 8 parts under GNU parallel, one to a core, and joins them. Run it in the folder that holds both.
# A part's file appears only when it is whole, so running it again redoes just the missing parts.
set -euo pipefail
parts=8

seq 0 $((parts - 1)) | parallel "test -e part-{}.jsonl || exec ssq --threads 1 --set k={} --set m=$parts search.ssq"
ssq combine.ssq
