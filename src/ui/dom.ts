/** Finds an element that the page's own markup is known to hold. */
export function find<T extends Element = HTMLElement>(
    selector: string,
    root: ParentNode = document,
): T {
    const element = root.querySelector<T>(selector);
    if (!element) throw new Error(`The page has no ${selector}.`);
    return element;
}

/** Strings among the children become text, never markup. */
export function create<K extends keyof HTMLElementTagNameMap>(
    tag: K,
    properties: Partial<HTMLElementTagNameMap[K]> = {},
    ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
}

/** Writing an unchanged value would still cost layout, and re-announce it. */
export function setText(element: Element, text: string): void {
    if (element.textContent === text) return;
    const { firstChild } = element;
    if (firstChild instanceof Text && firstChild === element.lastChild)
        firstChild.data = text;
    else element.textContent = text;
}

export function setAttribute(
    element: Element,
    name: string,
    value: string | null,
): void {
    if (element.getAttribute(name) === value) return;
    if (value === null) element.removeAttribute(name);
    else element.setAttribute(name, value);
}

export function setHidden(element: Element, hidden: boolean): void {
    element.toggleAttribute("hidden", hidden);
}
