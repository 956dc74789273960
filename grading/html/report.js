// Builds the page from the result in version 1 of the JSON format.
const STATUS_WORDS = {
    pass: "passed", fail: "failed", not_started: "not started", build_error: "does not build",
    skipped: "skipped", error: "grader error",
};

function statusWord({status}) {
    return STATUS_WORDS[status] ?? status.replaceAll("_", " ");
}

function score(item) {
    return element("span", {class: "score"}, `${item.score} / ${item.max_score}`);
}

function bar(item) {
    const share = item.max_score > 0 ? 100 * item.score / item.max_score : 0;
    return element("div", {class: "bar"}, element("div", {style: `width: ${share}%`}));
}

function labLabel(lab) {
    return lab.number ? `${String(lab.number).padStart(2, "0")} ${lab.name}` : lab.name;
}

function paragraph(text, style = "") {
    return text && element("p", {class: style}, text);
}

function findingView(lab, finding) {
    const place = finding.line > 0 && `${finding.file ?? lab.name + ".c"}:${finding.line}`;
    const where = [place, finding.scenario,
        finding.engine && (finding.engine === "stress" ? "on the real kernel" : "on the explorer")];
    return [
        element("p", {}, element("b", {class: "kind"}, `${finding.kind.replaceAll("-", " ")}: `),
            finding.message),
        paragraph(present(where).join(" · "), "muted"),
        finding.trace?.length > 0 ? new Player(lab, finding).node : blamedSource(lab, finding),
        paragraph(finding.question, "question"),
        finding.replay && [paragraph("See it again:", "muted"),
            element("pre", {class: "command"}, finding.replay)],
    ];
}

function blamedSource(lab, finding) {
    if (!(finding.line > 0))
        return null;
    const source = new SourcePane(lab, finding);
    source.show(finding.line, "main", []);
    return source.node;
}

function testDetails(lab, test) {
    return present([
        test.finding && findingView(lab, test.finding),
        paragraph(test.reason),
        (test.notes ?? []).map((note) => paragraph(note, "muted")),
        test.output && [paragraph("The test's process printed:", "muted"), element("pre", {}, test.output)],
        !test.finding && (test.coverage ?? []).map((each) =>
            paragraph(`${each.scenario} (${each.engine}): ${each.summary}`, "muted")),
    ]);
}

// A test's details are built when it is first opened: a whole course may hold a hundred traces.
function testView(lab, test, open) {
    const node = element("details", {class: "test", "data-status": test.status},
        element("summary", {class: "line-up"}, element("span", {class: "badge"}, statusWord(test)),
            element("span", {}, test.title ?? test.name), score(test)));
    const fill = () => {
        if (node.children.length === 1)
            node.append(element("div", {}, testDetails(lab, test)));
        requestAnimationFrame(() => node.querySelectorAll(".source").forEach(revealCurrent));
    };
    node.addEventListener("toggle", fill);
    node.open = open;
    if (open)
        fill();
    return node;
}

function revealCurrent(pane) {
    const line = pane.querySelector("[aria-current]");
    if (line)
        reveal(pane, line);
}

function labView(lab) {
    // When the lab has a message, its tests did not run, and at most share one finding.
    const tests = lab.message ? lab.tests.filter((test) => test.finding).slice(0, 1) : lab.tests;
    const firstFailure = tests.find((test) => test.finding);
    return element("section", {class: "card", id: `lab-${lab.name}`, "data-status": lab.status},
        element("div", {class: "line-up"}, element("h2", {}, labLabel(lab)),
            element("span", {class: "muted"}, lab.title),
            element("span", {class: "badge"}, statusWord(lab)), score(lab)),
        lab.message?.includes("\n") ? element("pre", {}, lab.message) : paragraph(lab.message),
        lab.warnings && [paragraph("The compiler warns, which costs no points:", "muted"),
            element("pre", {}, lab.warnings)],
        tests.map((test) => testView(lab, test, test === firstFailure)));
}

// A lab that is not started may have a message: that its file has the wrong name.
function hasCard(lab) {
    return lab.status !== "not_started" || Boolean(lab.message);
}

function hasPassed(lab) {
    return lab.status === "pass";
}

function overviewTile(lab) {
    return element(hasCard(lab) ? "a" : "div",
        {"data-status": lab.status, ...hasCard(lab) && {href: `#lab-${lab.name}`}},
        element("div", {class: "line-up"}, labLabel(lab), score(lab)),
        element("small", {}, statusWord(lab)), bar(lab));
}

function themeSwitch() {
    const button = element("button", {type: "button", id: "theme"}, "Light / dark");
    button.addEventListener("click", () => {
        const {dataset} = document.documentElement;
        const dark = dataset.theme ? dataset.theme === "dark"
            : matchMedia("(prefers-color-scheme: dark)").matches;
        dataset.theme = dark ? "light" : "dark";
    });
    return button;
}

function showReport(result) {
    const title = result.student ? `futexlab: ${result.student}` : "futexlab report";
    document.title = title;
    document.body.append(
        element("header", {class: "line-up"}, element("h1", {}, title), score(result),
            themeSwitch()),
        element("main", {}, present([
            result.labs.length > 1 && element("nav", {class: "overview", "aria-label": "Labs"},
                result.labs.map(overviewTile)),
            result.labs.filter(hasCard).sort((a, b) => hasPassed(a) - hasPassed(b)).map(labView),
            (result.notes ?? []).map((note) => paragraph(`Note: ${note}`, "muted")),
            result.next && paragraph(`Next: ${result.next.advice}`, "card"),
        ])));
    document.getElementById("plain").remove();
    document.addEventListener("keydown", forwardArrows);
}

showReport(JSON.parse(document.getElementById("result").textContent));
