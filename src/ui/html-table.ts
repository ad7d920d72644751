import { html, type Markup } from "./markup";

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
