import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { dirname, join, relative, sep } from "node:path";
import tseslint from "typescript-eslint";

/** The layers that each may import, besides model and itself. main.ts may import all. */
const IMPORTS = {
    model: [],
    engine: [],
    wording: [],
    offline: [],
    measure: ["settings", "wording"],
    settings: ["wording"],
    cli: ["settings", "wording"],
    tabs: ["engine", "measure", "settings"],
    history: ["settings", "tabs", "wording"],
    alerts: ["settings", "tabs", "wording"],
    outputs: ["history", "measure", "settings", "tabs", "wording"],
    ui: [
        "alerts",
        "history",
        "measure",
        "outputs",
        "settings",
        "tabs",
        "wording",
    ],
};
/** These have no clock, no I/O and no packages. */
const PURE = ["model", "engine"];

const importDirection = {
    create({ filename, report }) {
        const folderOf = (path) =>
            relative(join(import.meta.dirname, "src"), path).split(sep)[0];
        const own = folderOf(filename);
        const allowed = new Set(["model", own, ...(IMPORTS[own] ?? [])]);
        const check = ({ source }) => {
            if (typeof source?.value !== "string") return;
            if (/\.(css|json)(\?raw)?$/.test(source.value)) return;
            const isPackage = !source.value.startsWith(".");
            const folder = folderOf(join(dirname(filename), source.value));
            const path = relative(
                join(import.meta.dirname, "src"),
                join(dirname(filename), source.value),
            );
            if (
                !isPackage &&
                own !== "engine" &&
                path.startsWith(`engine${sep}`)
            )
                return report({
                    node: source,
                    message: "Import the engine only through its index.",
                });
            if (
                isPackage
                    ? !PURE.includes(own)
                    : own === "main.ts" || allowed.has(folder)
            )
                return;
            report({
                node: source,
                message: `${own} may import only from ${[...allowed].join(", ")}.`,
            });
        };
        return {
            ImportDeclaration: check,
            ImportExpression: check,
            ExportAllDeclaration: check,
            ExportNamedDeclaration: check,
        };
    },
};

export default defineConfig(
    { ignores: ["dist", "build", ".yarn"] },
    js.configs.recommended,
    {
        files: ["**/*.js"],
        languageOptions: { globals: { ...globals.node, ...globals.browser } },
    },
    { files: ["*.ts"], extends: [tseslint.configs.recommended] },
    {
        files: ["src/**/*.ts"],
        extends: [tseslint.configs.recommendedTypeChecked],
        languageOptions: { parserOptions: { projectService: true } },
        rules: {
            eqeqeq: "error",
            "@typescript-eslint/no-non-null-assertion": "error",
            "@typescript-eslint/explicit-function-return-type": [
                "error",
                { allowExpressions: true },
            ],
        },
    },
    {
        files: ["src/**/*.ts"],
        plugins: { layout: { rules: { "import-direction": importDirection } } },
        rules: { "layout/import-direction": "error" },
    },
    {
        files: PURE.map((layer) => `src/${layer}/**/*.ts`),
        rules: {
            "no-restricted-globals": ["error", "Date", "globalThis"],
            "no-restricted-properties": [
                "error",
                { object: "Math", property: "random" },
            ],
        },
    },
    {
        // Every threshold has a name, beside its reason.
        files: ["src/engine/**/*.ts"],
        rules: {
            "@typescript-eslint/no-magic-numbers": [
                "error",
                { ignore: [-2, -1, 0, 1, 2] },
            ],
        },
    },
);
