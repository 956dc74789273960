#!/bin/sh
# usage: install.sh install|uninstall FOLDER
#
# FOLDER/lib/futexlab mirrors the checkout, and the program finds it from its own path. So the
# tree holds no absolute path and can be moved.
set -eu
. grading/packaging/copy.sh
prefix=$2
home=$prefix/lib/futexlab
umask 022

[ ! -e "$home/Makefile" ] || fail "$home is a checkout, not an installation. Choose another PREFIX."
rm -rf -- "$home" "$prefix/share/doc/futexlab"
rm -f -- "$prefix/bin/futexlab" "$prefix/share/man/man1/futexlab.1"
[ "$1" = install ] || exit 0

# shellcheck disable=SC2046
copy_labs "$home" $(every_lab)
copy_paths "$home" harness/include harness/*.flags harness/imports.txt
for program in "$BUILD"/futexlab "$BUILD"/futexlab-*; do
    [ ! -x "$program" ] || install -D -t "$home/build" -- "$program"
done
for lab in $(every_lab); do
    install -D -t "$home/build/labs/$lab" -- "$BUILD/labs/$lab/tests.so"
done
install -D -t "$home" grading/batch/parallel.sh
install -D -m 644 -t "$prefix/share/man/man1" docs/futexlab.1
copy_paths "$prefix/share/doc/futexlab" README.md LICENSE docs
# The handouts and the manual link to each other.
ln -s ../../share/doc/futexlab/docs "$home/docs"
ln -s ../../../lib/futexlab/labs "$prefix/share/doc/futexlab/labs"
chmod -R a+rX -- "$home" "$prefix/share/doc/futexlab"
chown -R -- "$(id -u):$(id -g)" "$home" "$prefix/share/doc/futexlab"
mkdir -p -- "$prefix/bin"
ln -s ../lib/futexlab/build/futexlab "$prefix/bin/futexlab"
echo "Installed $prefix/bin/futexlab."
