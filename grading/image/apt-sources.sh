#!/bin/sh
# Prints this machine's Debian archives as a sources.list, for mmdebstrap.
set -eu
# shellcheck disable=SC2016
sources=$(apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Created-By: Packages' 'Origin: Debian' | sort -u)
if [ -z "$sources" ]; then
    echo 'This target needs a Debian machine with package lists: run sudo apt-get update.' >&2
    exit 1
fi
echo "$sources"
