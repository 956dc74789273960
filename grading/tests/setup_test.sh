#!/bin/sh
# Set-up, on machines made of stand-ins for the package managers.
set -u
# shellcheck source=support/checks.sh
. grading/tests/support/checks.sh

# usage: fake COMMAND BODY
fake() {
    rm -f "$work/bin/$1"
    printf '#!/bin/sh\n%s\n' "$2" >"$work/bin/$1"
    chmod +x "$work/bin/$1"
}

# A machine with no package manager, on which the user is not root and no header is found.
new_machine() {
    rm -rf "${work:?}/bin" "$work/unpacked"
    mkdir "$work/bin"
    : >"$work/calls"
    for tool in sh awk basename cat chmod cp dirname dpkg-deb env flock grep ln mkdir readlink rm tar touch; do
        ln -s "$(command -v $tool)" "$work/bin/$tool"
    done
    fake id 'echo 1000'
    fake gcc 'echo test-linux-gnu'
}

get() {
    run env PATH="$work/bin" CC=false sh grading/setup/packages.sh "$work/unpacked" "$@"
}

new_machine
get gcc
check 'what is there is left alone' same "$status$(cat "$work/printed")" 0
fake pacman false && get gcc libdw-dev libinih-dev
check 'Arch gets its own names' ended 1 'sudo pacman -S --needed libelf libinih'
fake dnf false && get libdw-dev libinih-dev
check 'so does Fedora' ended 1 'sudo dnf install elfutils-devel inih-devel'

new_machine
fake apt-get "echo \"\$*\" >>'$work/calls'"
fake id 'echo 0' && get gcc libinih-dev
check 'root is told what is installed' ended 0 'Installing with apt-get: libinih-dev'
check 'and apt is asked for just that' grep -q 'recommends libinih-dev$' "$work/calls"
fake id 'echo 1000'
# shellcheck disable=SC2016
fake sudo '[ "$1" = -n ] || exec "$@"' && get libinih-dev
check 'others use sudo' ended 0 'Installing with sudo apt-get: libinih-dev'

new_machine
fake apt-get false && get libinih-dev
check 'with no network, the command is given' ended 1 'sudo apt-get install libinih-dev'

command -v dpkg-deb >/dev/null || exit 0
package=$work/package
mkdir -p "$package/DEBIAN" "$package/usr/include" "$package/usr/lib/test-linux-gnu"
printf 'Package: x1\nVersion: 1\nArchitecture: all\nMaintainer: test\nDescription: x\n' \
    >"$package/DEBIAN/control"
echo library >"$package/usr/lib/test-linux-gnu/libx.so.1"
ln -s /lib/test-linux-gnu/libx.so.1 "$package/usr/lib/test-linux-gnu/libx.so"
chmod -R u=rwX,go=rX "$package"
dpkg-deb --build "$package" "$work/x.deb" >/dev/null
fake apt-get "cp '$work/x.deb' '$work/unpacked/apt/archives'" && get libinih-dev
check 'with no root, packages are unpacked' ended 0 'unpacking in'
check 'and their links work' grep -q library "$work/unpacked/usr/lib/test-linux-gnu/libx.so"
get libinih-dev
check 'once' same "$status$(cat "$work/printed")" 0
