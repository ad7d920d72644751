/** Text that is already HTML. Everything else is escaped on its way in. */
export class Markup {
    constructor(readonly text: string) {}
}

type Part = string | number | Markup | readonly Markup[];

function render(part: Part): string {
    if (part instanceof Markup) return part.text;
    if (typeof part === "object") return part.map(render).join("");
    return String(part).replace(
        /[&<>"']/g,
        (mark) => `&#${mark.charCodeAt(0)};`,
    );
}

export function html(strings: TemplateStringsArray, ...parts: Part[]): Markup {
    return new Markup(String.raw({ raw: strings }, ...parts.map(render)));
}

export function htmlTable(
    className: string,
    head: readonly string[],
    rows: readonly Markup[],
): Markup {
    return html`<table class="${className}">
        <thead>
            <tr>
                ${head.map((title) => html`<th>${title}</th>`)}
            </tr>
        </thead>
        <tbody>
            ${rows}
        </tbody>
    </table>`;
}
