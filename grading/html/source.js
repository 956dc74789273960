// The student's file, coloured, with a marker on the line where each task stands.
const TOKEN = new RegExp([
    String.raw`(?<comment>/\*[^]*?\*/|//.*)`,
    String.raw`(?<directive>^[ \t]*#.*)`,
    String.raw`(?<literal>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\b\d\w*)`,
    String.raw`(?<keyword>\b(?:_Atomic|bool|break|case|char|const|continue|default|do|else|enum|` +
        String.raw`extern|false|for|goto|if|inline|int|long|return|sizeof|static|struct|switch|` +
        String.raw`true|typedef|union|unsigned|void|volatile|while|\w+_t)\b)`,
    String.raw`\w+|[^]`,
].join("|"), "gm");

// Returns an array of nodes for each line.
function colourLines(text) {
    const lines = [[]];
    for (const match of text.replace(/\r\n?/g, "\n").trimEnd().matchAll(TOKEN)) {
        const kind = Object.keys(match.groups).find((name) => match.groups[name]);
        match[0].split("\n").forEach((piece, index) => {
            if (index > 0)
                lines.push([]);
            lines.at(-1).push(kind ? element("span", {class: kind}, piece) : piece);
        });
    }
    return lines;
}

// Without the whole file, the lines that the finding quotes will do.
function numberedLines(lab, finding) {
    if (typeof lab.source === "string")
        return colourLines(lab.source).map((nodes, index) => [index + 1, nodes]);
    return Object.entries(finding.source ?? {})
        .map(([number, text]) => [Number(number), colourLines(text)[0]]);
}

class SourcePane {
    constructor(lab, finding) {
        this.lines = new Map(numberedLines(lab, finding).map(([number, nodes]) => [
            number,
            element("div", {class: number === finding.line ? "blamed" : ""},
                element("span", {class: "markers"}),
                element("span", {class: "number"}, String(number)),
                element("span", {}, nodes)),
        ]));
        this.node = element("div",
            {class: "pane source", tabindex: 0, role: "region", "aria-label": "Your source"},
            [...this.lines.values()]);
    }

    // `markers` holds pairs of a line number and a node.
    show(number, lane, markers) {
        this.node.querySelectorAll(".task").forEach((marker) => marker.remove());
        this.node.querySelector("[aria-current]")?.removeAttribute("aria-current");
        for (const [at, marker] of markers)
            this.lines.get(at)?.firstChild.append(marker);
        const line = this.lines.get(number);
        if (!line)
            return;
        line.dataset.lane = lane;
        line.setAttribute("aria-current", "step");
        reveal(this.node, line);
    }
}
