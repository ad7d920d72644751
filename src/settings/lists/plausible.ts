import { looksLikeAddress, parseAddress } from "../address";
import type { Entry, Found } from "./target-entries";

/** An address with a slip in it still shows that the file is a list. */
const MEANT_AS_ADDRESS =
    /^[\w@:-]+(\.[\w-]+)*\.[a-z][\w-]+(:\w+)?(\/\S*)?$|^\d+(\.\d+){3}(:\w+|\/\d+)?$/i;
const FILE_NAME =
    /^[^/:]*\.(txt|ya?ml|json|[jt]sx?|css|html?|conf|cfg|ini|log|csv|xml|png|jpe?g|svg|lock|exe|dll|so)$/i;
/** No top-level domain has an underscore. */
const DOTTED_KEY = /^[\w.]*\.\w*_\w*$/;
const PATH = /^[\w-]+\/.*\.\w+$/;
const SECTION = /^\[[a-z][^=]*\]$/i;
const SETTING = {
    name: /^\s*(export )?[\w.]*[_.][\w.]*\s*$|^[a-z]+ $/,
    value: /^(true|false|yes|no|on|off|none|null)$/i,
};
/** A list may have this many lines that cannot be read, or this share if that is more. */
const SLIPS = { count: 5, share: 0.2 };

const urlOf = ({ url }: Entry): string =>
    typeof url === "string" ? url.trim().slice(0, 3000) : "";

const isAddress = (entry: Entry): boolean =>
    !FILE_NAME.test(urlOf(entry)) &&
    !PATH.test(urlOf(entry)) &&
    !DOTTED_KEY.test(urlOf(entry)) &&
    (looksLikeAddress(urlOf(entry)) || MEANT_AS_ADDRESS.test(urlOf(entry)));

const isLocalName = (entry: Entry): boolean =>
    /^[^./]*$/.test(urlOf(entry)) && parseAddress(urlOf(entry)).ok;

function isSetting(entry: Entry): boolean {
    return (
        SETTING.value.test(urlOf(entry)) ||
        (typeof entry.name === "string" && SETTING.name.test(entry.name))
    );
}

/**
 * Whether entries come from a list of targets at all. Any word is a valid local
 * name, so the settings of some program would otherwise pass for one.
 */
export function isPlausible({
    entries,
    labelled,
}: Pick<Found, "entries" | "labelled">): boolean {
    const rest = entries.filter((entry) => !isAddress(entry));
    const junk = rest.filter((entry) => !isLocalName(entry)).length;
    if (labelled)
        return (
            junk === 0 ||
            (junk < entries.length &&
                junk <= Math.max(SLIPS.count, entries.length / 2))
        );
    const ini =
        rest.some((entry) => SECTION.test(urlOf(entry))) &&
        entries.some(({ name }) => name);
    if (ini || 4 * rest.filter(isSetting).length > entries.length) return false;
    return (
        junk === 0 ||
        (2 * rest.length <= entries.length &&
            junk <= Math.max(SLIPS.count, SLIPS.share * entries.length))
    );
}
