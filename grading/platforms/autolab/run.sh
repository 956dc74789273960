#!/bin/sh
# Runs in Autolab's folder, which holds the Makefile, autograde.tar and the student's file.
set -eu
unset MAKEFLAGS MAKELEVEL

upload=$(mktemp -d)
trap 'rm -rf "$upload"' EXIT
for file in *; do
    case $file in
    Makefile | autograde-Makefile | autograde.tar | futexlab) ;;
    *) cp -RP -- "$file" "$upload" ;;
    esac
done

make -C futexlab all
# A failing status would have make add a line. The report already says what failed.
futexlab/build/futexlab autograde "$upload" --format autolab || true
