import { messageOf } from "../wording/format";
import { readServedConfig, type ServedConfig } from "./served-config";

/** The file of --config, which can be edited while the command runs. What is wrong with it is printed once. */
export class ConfigSource {
    private printed = "";

    private constructor(
        private readonly file: string,
        /** As it was when a page last asked for it and it could be read. */
        public lastGood: ServedConfig,
    ) {
        this.print(lastGood.messages);
    }

    static async open(file: string): Promise<ConfigSource> {
        return new ConfigSource(file, await readServedConfig(file));
    }

    /** Reads it again. A fault is in words that any visitor may read, which those that quote the file are not. */
    async read(): Promise<{ body: string } | { fault: string }> {
        try {
            this.lastGood = await readServedConfig(this.file);
            this.print(this.lastGood.messages);
            return this.lastGood;
        } catch (error) {
            const message = messageOf(error);
            this.print([`cannot be used: ${message}`]);
            return {
                fault:
                    error instanceof SyntaxError
                        ? message
                        : "The netwatch command has printed why.",
            };
        }
    }

    private print(messages: readonly string[]): void {
        const text = messages
            .map((message) => `netwatch: ${this.file}: ${message}`)
            .join("\n");
        if (text && text !== this.printed) console.error(text);
        this.printed = text;
    }
}
