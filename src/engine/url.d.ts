// Parsing an address is no I/O, but TypeScript declares URL only among the DOM's types.
interface URL {
    hostname: string;
}
declare const URL: new (url: string) => URL;
