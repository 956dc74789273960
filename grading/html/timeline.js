// A trace as a table with a lane per task, and the controls that step through it.
const END_STATES = {
    ready: "could go on", asleep: "still asleep", spinning: "spinning",
    awaiting: "held by the test", done: "finished", dead: "killed",
};

function laneOf(task) {
    return task.length === 1 ? task.charCodeAt(0) - "A".charCodeAt(0) : "main";
}

function taskChip(task) {
    return element("span", {class: "task", "data-lane": laneOf(task)}, task);
}

function valueChange(row) {
    const changed = row.before && row.after && row.before !== row.after;
    return changed ? `${row.before}\u00a0→\u00a0${row.after}` : row.after || row.before || "";
}

function actionCell(row, width, prefix) {
    return element("td", {class: "acts", colspan: width, "data-lane": laneOf(row.task)},
        prefix, row.line > 0 && element("span", {class: "muted"}, `:${row.line} `), row.action,
        row.note && element("span", {class: "note"}, row.action && "; ", row.note));
}

function idleCell(row, task) {
    return element("td", {"data-lane": laneOf(task),
        ...row.asleep?.includes(task) && {class: "asleep", title: `${task} is asleep`}});
}

// Setup and finish have no lane of their own.
function laneCells(row, tasks) {
    if (!tasks.includes(row.task))
        return actionCell(row, tasks.length, [taskChip(row.task), " "]);
    return tasks.map((task) => task === row.task ? actionCell(row, 1) : idleCell(row, task));
}

function remarkRow(text, width) {
    return element("tr", {class: "remark"}, element("th", {}),
        element("td", {colspan: width}, text));
}

function repeatText({rows, times}) {
    return `↻ the last ${rows === 1 ? "step runs" : `${rows} steps run`} ` +
        (times ? `${times} times` : "for ever");
}

function endRow(tasks) {
    return element("tr", {}, element("td", {}, "end"),
        tasks.map(({state}) => element("td", {}, END_STATES[state] ?? state)), element("td", {}));
}

class Timeline {
    constructor(finding) {
        const tasks = finding.tasks.map((task) => task.name);
        const places = new Set(finding.trace.filter(valueChange).map((row) => row.place));
        const named = places.size > 1;
        this.rows = finding.trace.map((row) =>
            element("tr", {"data-step": row.step, "data-lane": laneOf(row.task)},
                element("th", {scope: "row"}, String(row.step)),
                laneCells(row, tasks),
                element("td", {}, named && valueChange(row) &&
                    element("span", {class: "muted"}, `${row.place} `), valueChange(row))));
        const head = element("tr", {}, element("th", {scope: "col"}, "step"),
            tasks.map((task) => element("th", {scope: "col"}, taskChip(task))),
            element("th", {scope: "col"}, places.size === 1 ? [...places][0] : "memory"));
        this.node = element("div", {class: "pane timeline"}, element("table", {},
            element("thead", {}, head),
            element("tbody", {}, this.body(finding, tasks.length + 1)),
            element("tfoot", {}, endRow(finding.tasks))));
    }

    body(finding, width) {
        const rows = [finding.steps_omitted > 0 &&
            remarkRow(`${finding.steps_omitted} earlier steps are left out`, width)];
        finding.trace.forEach(({repeat}, index) => {
            rows.push(this.rows[index], repeat && remarkRow(repeatText(repeat), width));
            if (repeat) {
                for (const row of this.rows.slice(Math.max(0, index + 1 - repeat.rows), index + 1))
                    row.classList.add("looped");
            }
        });
        return rows;
    }

    show(current) {
        this.rows.forEach((row, index) => {
            row.classList.toggle("future", index > current);
            row.setAttribute("aria-current", index === current ? "step" : "false");
        });
        reveal(this.node, this.rows[current]);
    }
}

// What holds after the last of `rows`, in words.
function describeState(rows) {
    const row = rows.at(-1);
    const asleep = row.asleep ?? [];
    const values = new Map(rows.filter((each) => each.after).map((each) => [each.place, each.after]));
    return [
        element("span", {}, taskChip(row.task), " ", element("code", {}, row.action),
            row.function && element("span", {class: "muted"}, ` in ${row.function}`)),
        [...values].map(([place, value]) =>
            element("code", {}, `${place} = `, element("b", {}, value))),
        element("span", {}, "asleep in the kernel: ", asleep.length ? asleep.map(taskChip) : "nobody"),
    ];
}

class Player {
    constructor(lab, finding) {
        this.trace = finding.trace;
        this.last = this.trace.length - 1;
        this.timeline = new Timeline(finding);
        this.source = new SourcePane(lab, finding);
        this.state = element("div", {class: "state line-up", "aria-live": "polite"});
        this.node = element("div", {class: "player", tabindex: 0, role: "group",
            "aria-label": "Timeline. The arrow keys step through it."},
            this.controls(), this.state,
            element("div", {class: "panes"}, this.timeline.node, this.source.node));
        this.timeline.rows.forEach((row, index) =>
            row.addEventListener("click", () => this.go(index)));
        this.node.addEventListener("keydown", (event) => this.press(event));
        this.node.player = this;
        this.go(0);
    }

    controls() {
        const button = (text, offset) => {
            const node = element("button", {type: "button"}, text);
            node.addEventListener("click", () => this.go(this.current + offset));
            return node;
        };
        this.back = button("← Back", -1);
        this.forward = button("Step →", 1);
        this.counter = element("span", {class: "counter"});
        this.slider = element("input", {type: "range", max: this.last, "aria-label": "Step"});
        this.slider.addEventListener("input", () => this.go(this.slider.valueAsNumber));
        return element("div", {class: "line-up"}, this.back, this.forward, this.slider,
            this.counter, element("span", {class: "muted"}, "Keys: ← → Home End"));
    }

    press(event) {
        const target = {
            ArrowLeft: this.current - 1, ArrowRight: this.current + 1, Home: 0, End: this.last,
        }[event.key];
        if (target === undefined || event.altKey || event.ctrlKey || event.metaKey)
            return;
        event.preventDefault();
        this.go(target);
    }

    go(index) {
        this.current = Math.max(0, Math.min(this.last, index));
        const rows = this.trace.slice(0, this.current + 1);
        const row = rows.at(-1);
        const lines = new Map(rows.map((each) => [each.task, each.line]));
        this.slider.value = this.current;
        this.counter.textContent = `step ${row.step} of ${this.trace.at(-1).step}`;
        this.back.setAttribute("aria-disabled", this.current === 0);
        this.forward.setAttribute("aria-disabled", this.current === this.last);
        this.state.replaceChildren(...present(describeState(rows)));
        this.timeline.show(this.current);
        this.source.show(row.line, laneOf(row.task),
            [...lines].map(([task, line]) => [line, taskChip(task)]));
    }
}

// With the focus outside every timeline, the arrows go to the first one on the screen.
function forwardArrows(event) {
    if (!event.key.startsWith("Arrow") || event.target.closest?.(".player"))
        return;
    [...document.querySelectorAll("details[open] .player")].find((node) => {
        const {top, bottom} = node.getBoundingClientRect();
        return bottom > 0 && top < innerHeight;
    })?.player.press(event);
}
