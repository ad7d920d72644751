import type { Role, Target } from "../../../model/target";
import { parseAddress } from "../../../settings/address";
import {
    MAX_NAME_LENGTH,
    parseTarget,
    type Entry,
} from "../../../settings/lists/target-entries";
import { create, find } from "../../dom";
import { onAction, report } from "../dialog";

const MARKUP = `
<input name="pinned" type="checkbox" aria-label="Pinned" />
<input name="name" class="field" aria-label="Name" placeholder="Name (optional)" maxlength="${MAX_NAME_LENGTH}" />
<input name="url" class="field" aria-label="Address" placeholder="example.org or 192.168.1.5" spellcheck="false" autocapitalize="off" />
<select name="role" class="field" aria-label="Role">
    <option value="">Automatic</option>
    <option value="internet">Internet</option>
    <option value="gateway">Gateway</option>
    <option value="modem">Modem</option>
    <option value="lan">LAN</option>
</select>
<select name="method" class="field" aria-label="Method"><option>HEAD</option><option>GET</option></select>
<button class="quiet" data-action="test">Test</button>
<button class="quiet" data-action="remove">Remove</button>
<p class="outcome" aria-live="polite"></p>`;

export interface TargetRowActions {
    test(target: Target): Promise<{ ok: boolean; text: string }>;
    remove(row: TargetRow): void;
}

/** The fields for one target. */
export class TargetRow {
    readonly element = create("div", {
        className: "target-row",
        role: "group",
        innerHTML: MARKUP,
    });

    constructor(
        target: Target | null,
        private readonly actions: TargetRowActions,
    ) {
        if (target) this.fill(target);
        this.element.ariaLabel = target?.name ?? "New target";
        onAction(this.element, "remove", () => actions.remove(this));
        onAction(this.element, "test", () => this.test());
        this.field("url").oninput = (): void => this.tell(true, "");
    }

    get blank(): boolean {
        return (
            (this.field("url").value + this.field("name").value).trim() === ""
        );
    }

    entry(where: string): Entry {
        const text = (name: string): string => this.field(name).value;
        const pinned = this.field("pinned").checked;
        return {
            where,
            name: text("name"),
            url: text("url"),
            role: text("role"),
            method: text("method"),
            pinned,
        };
    }

    /** Shows what is wrong with the address, if anything is. */
    check(): boolean {
        const address = parseAddress(this.field("url").value);
        this.field("url").ariaInvalid = String(!address.ok);
        if (!address.ok) this.tell(false, `Not usable: ${address.reason}.`);
        return address.ok;
    }

    focus(): void {
        this.field("url").focus();
    }

    setRole(role: Role): void {
        this.field("role").value = role;
        this.field("role").focus();
    }

    private fill({ name, url, role, method, pinned }: Target): void {
        // A role that the address implies should follow it when it is edited.
        const implied = parseTarget({ where: "", url }, () => undefined)?.role;
        const values = {
            name,
            url,
            method,
            role: role === implied ? "" : role,
        };
        for (const [key, value] of Object.entries(values))
            this.field(key).value = value;
        this.field("pinned").checked = pinned;
    }

    /** Resolves to whether it answered in time. */
    async test(): Promise<boolean> {
        const target =
            this.check() && parseTarget(this.entry(""), () => undefined);
        if (!target) return false;
        const typed = this.field("url").value;
        this.tell(true, `Testing ${target.url}`);
        const { ok, text } = await this.actions.test(target);
        if (this.field("url").value === typed) this.tell(ok, text);
        return ok;
    }

    private tell(ok: boolean, text: string): void {
        report(find(".outcome", this.element), ok, text);
    }

    private field(name: string): HTMLInputElement {
        return find(`[name=${name}]`, this.element);
    }
}
