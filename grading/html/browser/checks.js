// Appended to a report on caslock. It uses the page as a reader would, and leaves its verdicts in it.
const verdicts = [];
const find = (selector) => document.querySelector(selector);
const check = (name, condition) => verdicts.push(`${condition ? "ok" : "not ok"} ${name}`);
const press = (target, key) => target.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
const currentStep = () => Number(find(".timeline [aria-current=step]").dataset.step);

function checkScores(result, lab) {
    check("shows the score", find("header .score").textContent === `${result.score} / ${result.max_score}`);
    check("lists every test", document.querySelectorAll(".test").length === lab.tests.length);
    check("says why a file was not graded", find("#lab-mutex3").textContent.includes("mutex3_final.c"));
    check("drops the plain report", !find("#plain"));
}

function checkStepping(finding) {
    const player = find(".player");
    const [first, second] = finding.trace;
    const last = finding.trace.at(-1);
    check("has a lane for each task",
        finding.tasks.every(({name}) => find(".timeline thead").textContent.includes(name)));
    press(player, "ArrowLeft");
    check("stops at the first step", currentStep() === first.step);
    press(document.body, "ArrowRight");
    check("steps forward with no focus", currentStep() === second.step);
    press(player, "End");
    press(player, "ArrowRight");
    check("stops at the last step", currentStep() === last.step);
    check("names the sleepers", last.asleep.length > 0 &&
        find(".state").lastChild.textContent.endsWith(last.asleep.join("")));
    find(".player button").click();
    check("steps back", currentStep() === finding.trace.at(-2).step);
}

function checkSource(lab, finding) {
    const lines = lab.source.split("\n");
    const rows = finding.trace.filter((row) => row.line > 0);
    check("marks each step's line", rows.length > 0 && rows.every((row) => {
        find(`.timeline [data-step="${row.step}"]`).click();
        const line = find(".source [aria-current=step]");
        return line.lastChild.textContent === lines[row.line - 1] &&
            line.firstChild.textContent.includes(row.task);
    }));
    check("keeps the student's markup as text",
        find(".source").textContent.includes("<\/script><img src=x>") && !find("img"));
}

function checkLook() {
    const isDark = () => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]) < 128;
    const wanted = location.hash === "#dark";
    check("follows the system's theme", isDark() === wanted);
    find("#theme").click();
    check("switches theme", isDark() !== wanted);
    check("fits the window", document.documentElement.scrollWidth <= innerWidth);
    check("loads nothing", performance.getEntriesByType("resource").length === 0);
}

try {
    const result = JSON.parse(find("#result").textContent);
    const [lab] = result.labs;
    const {finding} = lab.tests.find((test) => test.finding);
    checkScores(result, lab);
    checkStepping(finding);
    checkSource(lab, finding);
    checkLook();
    check("ran to the end", true);
} catch (error) {
    check(String(error), false);
}
document.documentElement.textContent = `\n${verdicts.join("\n")}\n`;
