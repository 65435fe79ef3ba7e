# shellcheck shell=bash
run_examples -DIDEALLOC_URL="file://$SOURCE" -DIDEALLOC_SOURCE="$SOURCE"
