# Sums up the rows of compare.sh (way, file, finding, verdict, milliseconds), sorted by time.
# Exits with 1 if one of futexlab's engines misses its target.

{
    way = $1; file = $2
    finding[file] = $3
    if ($4 == "broken") {
        broken[way]++
    } else if (($3 == "right") == ($4 == "passes")) {
        judged_rightly[way, file]++
        times[way, $4, ++timed[way, $4]] = $5
    }
}

function median(way, verdict) {
    return timed[way, verdict] ? times[way, verdict, int((timed[way, verdict] + 1) / 2)] " ms" : "-"
}

function share(part, whole) {
    return sprintf("%d/%d %3.0f%%", part, whole, whole ? 100 * part / whole : 0)
}

END {
    split("pthreads tsan helgrind stress explore", ways)
    split("pthread stress,ThreadSanitizer,Helgrind,futexlab stress,futexlab explore", names, ",")
    format = "%-17s %12s %14s %13s %9s %9s\n"
    printf "Wrong locks caught in every one of %d runs, and right locks that were failed\n", runs
    printf format, "", "caught", "but for races", "false alarms", "to catch", "to pass"

    for (i = 1; i <= 5; i++) {
        way = ways[i]
        wrong = caught = showable = shown = right = alarms = 0
        for (file in finding) {
            miss = judged_rightly[way, file] < (finding[file] == "right" ? right_runs : runs)
            if (finding[file] == "right") {
                right++; alarms += miss
            } else {
                wrong++; caught += !miss
                if (finding[file] != "data-race") { showable++; shown += !miss }
            }
            if (miss && (way == "explore" || (way == "stress" && finding[file] != "data-race")))
                notes = notes names[i] " is wrong about " file "\n"
        }
        printf format, names[i], share(caught, wrong), share(shown, showable), share(alarms, right),
            median(way, "fails"), median(way, "passes")
        if (way in broken)
            notes = notes names[i] " could not run " broken[way] " times; see its logs\n"
        if (way == "stress" && (alarms > 0 || shown < 0.9 * showable) ||
            way == "explore" && (alarms > 0 || caught < wrong))
            status = 1
    }
    printf "%s", notes
    exit status
}
