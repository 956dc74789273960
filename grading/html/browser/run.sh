#!/bin/sh
# Tests a real report in headless Chromium, and leaves screenshots in $BUILD/browser.
set -eu
out=$(realpath "$BUILD")/browser
rm -rf "$out"
mkdir -p "$out/plain" "$out/markup"

browse() {
    [ "$(id -u)" != 0 ] || set -- --no-sandbox "$@"
    timeout 120 "${CHROMIUM:-chromium}" --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync --hide-scrollbars \
        --user-data-dir="$out/profile" "$@" 2>>"$out/log"
}

# usage: report FOLDER LABS
report() {
    "$BUILD/futexlab" grade --lab "$2" --submission "$out/$1" --format html \
        --output "$out/$1.html" || [ $? = 1 ]
}

# usage: try THEME CHROMIUM'S-NUMBER-FOR-IT WINDOW
try() {
    set -- "$1" --blink-settings=preferredColorScheme="$2" --window-size="$3"
    browse "$2" "$3" --screenshot="$out/$1.png" "file://$out/plain.html" >/dev/null
    browse "$2" "$3" --dump-dom "file://$out/markup.html#$1" | grep -E '^(not )?ok ' |
        sed "s/\$/ ($1)/" >>"$out/verdicts"
}

cp solutions/05-caslock/wrong/retakes_as_one.c "$out/plain/caslock.c"
{ echo '/* </script><img src=x> <!-- */' && cat "$out/plain/caslock.c"; } >"$out/markup/caslock.c"
cp "$out/plain/caslock.c" "$out/markup/mutex3_final.c"
report plain caslock
report markup caslock,mutex3
{ echo '<script>' && cat grading/html/browser/checks.js && echo '</script>'; } >>"$out/markup.html"
# The screenshots show the last step but two.
echo '<script>{ const {player} = document.querySelector(".player"); player.go(player.last - 2); }</script>' \
    >>"$out/plain.html"

try light 1 1280,784
try dark 0 500,1400
cat "$out/verdicts"
echo "Screenshots: $out/light.png and dark.png"
[ "$(grep -c '^ok ran to the end' "$out/verdicts")" = 2 ] && ! grep -q '^not ok' "$out/verdicts"
