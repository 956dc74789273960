#!/bin/sh
# usage: packages.sh FOLDER PACKAGE...
#
# Gets those of the Debian packages that are missing: with apt as root or through sudo, or else by
# unpacking them in FOLDER. Without apt, prints their names in this distribution and fails.
set -eu
exec >&2

unpacked=$1
shift
table=$(dirname "$0")/packages.txt
cc=${CC:-gcc}

column() { awk -v name="$1" -v n="$2" '$1 == name { print $n }' "$table"; }

is_there() {
    sign=$(column "$1" 2)
    [ -e "$unpacked/done/$1" ] && return
    case $sign in
    '') dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed' || command -v "$1" ;;
    *.h) echo "#include <$sign>" | $cc -E -x c - ;;
    *) command -v "$sign" ;;
    esac >/dev/null 2>&1
}

find_missing() {
    missing=
    for package; do
        is_there "$package" || missing="$missing $package"
    done
}

name_for_other_distribution() {
    if command -v dnf >/dev/null; then
        line='sudo dnf install' n=3
    elif command -v pacman >/dev/null; then
        line='sudo pacman -S --needed' n=4
    elif command -v zypper >/dev/null; then
        line='sudo zypper install' n=5
    else
        line='(by their Debian names)' n=1
    fi
    for package; do
        name=$(column "$package" $n)
        line="$line ${name:-$package}"
    done
    printf 'futexlab needs packages that this machine lacks. Install them, then try again:\n'
    printf '    %s\n' "$line"
}

may_use_sudo() {
    command -v sudo >/dev/null || return 1
    sudo -n true 2>/dev/null && return
    [ -t 2 ] && id -Gn | grep -qwE 'sudo|admin|wheel' && sudo -v
}

# The package lists may be old or absent, so a first failure is worth an update.
install_with() {
    prefix=$1
    shift
    echo "Installing with ${prefix:+sudo }apt-get: $*"
    apt="$prefix env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300"
    $apt install -y --no-install-recommends "$@" >/dev/null 2>&1 && return
    $apt update || true
    $apt install -y --no-install-recommends "$@" >/dev/null
}

own_apt() {
    apt-get -qq -o Debug::NoLocking=1 -o Dir::Cache="$unpacked/apt" \
        -o Dir::Cache::archives="$unpacked/apt/archives" "$@"
}

download() {
    mkdir -p "$unpacked/apt/archives/partial" "$unpacked/apt/lists/partial"
    set -- install -y --download-only --reinstall --no-install-recommends "$@"
    own_apt "$@" 2>/dev/null && return
    own_apt -o Dir::State::Lists="$unpacked/apt/lists" update 2>/dev/null || true
    own_apt -o Dir::State::Lists="$unpacked/apt/lists" "$@"
}

# A link such as libx.so may lead to a file that is unpacked elsewhere, or that the machine has.
mend_links() {
    for link in "$libraries"/*.so; do
        [ -L "$link" ] || continue
        name=$(basename "$(readlink "$link")")
        for folder in "$libraries" "/usr/lib/$multiarch" "/lib/$multiarch"; do
            [ -e "$folder/$name" ] && ln -sf "$folder/$name" "$link" && break
        done
    done
}

wrap_commands() {
    mkdir -p "$unpacked/bin"
    for program in "$unpacked"/usr/bin/*; do
        [ -x "$program" ] || continue
        wrapper=$unpacked/bin/$(basename "$program")
        cat >"$wrapper" <<WRAPPER
#!/bin/sh
export LD_LIBRARY_PATH='$libraries' PERL5LIB='$unpacked/usr/share/perl5:$libraries/perl5'
[ -d '$unpacked/usr/libexec/valgrind' ] && export VALGRIND_LIB='$unpacked/usr/libexec/valgrind'
exec '$program' "\$@"
WRAPPER
        chmod +x "$wrapper"
    done
}

unpack() {
    multiarch=$(gcc -print-multiarch 2>/dev/null) || return 1
    libraries=$unpacked/usr/lib/$multiarch
    echo "No root here, so unpacking in $unpacked: $*"
    download "$@" >/dev/null || return 1
    for archive in "$unpacked"/apt/archives/*.deb; do
        dpkg-deb -x "$archive" "$unpacked" && rm "$archive" || return 1
    done
    mkdir -p "$libraries" "$unpacked/done"
    for folder in "$unpacked/lib/$multiarch" "$unpacked/usr/lib"; do
        for library in "$folder"/*.so*; do
            [ -e "$library" ] && ln -sf "$library" "$libraries"
        done
    done
    mend_links
    wrap_commands
    (cd "$unpacked/done" && touch "$@")
}

get() {
    if ! command -v apt-get >/dev/null; then
        name_for_other_distribution "$@"
        exit 1
    elif [ "$(id -u)" = 0 ]; then
        install_with '' "$@" && return
    elif may_use_sudo && install_with sudo "$@"; then
        return
    elif unpack "$@"; then
        return
    fi
    echo "futexlab could not get its packages. Check the network, or have this run:"
    echo "    sudo apt-get install $*"
    exit 1
}

find_missing "$@"
[ -n "$missing" ] || exit 0

# Make may run several of these at once.
mkdir -p "$(dirname "$unpacked")"
exec 9>"$unpacked.lock"
flock 9
find_missing "$@"
# shellcheck disable=SC2086
[ -z "$missing" ] || get $missing
