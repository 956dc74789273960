// Strings only ever become text nodes, so nothing that a student wrote can become markup.
function element(tag, attributes, ...children) {
    const node = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes))
        node.setAttribute(name, value);
    node.append(...present(children));
    return node;
}

// Lets a caller write `condition && child`.
function present(children) {
    return children.flat(Infinity).filter((child) => child);
}

// Scrolls the pane alone; scrollIntoView() would move the page too.
function reveal(pane, node) {
    const margin = 48;
    const top = node.getBoundingClientRect().top - pane.getBoundingClientRect().top;
    if (top < margin || top + node.offsetHeight > pane.clientHeight - margin)
        pane.scrollTop += top - pane.clientHeight / 2;
}
