import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { dirname, join, relative, sep } from "node:path";
import tseslint from "typescript-eslint";

/** The folders that each may import, besides core and itself. main.ts may import all. */
const IMPORTS = {
    core: [],
    probe: [],
    settings: [],
    offline: [],
    cli: ["settings"],
    tabs: ["probe", "settings"],
    history: ["settings", "tabs"],
    alerts: ["settings", "tabs"],
    load: ["probe", "settings", "tabs"],
    outputs: ["history", "probe", "settings", "tabs"],
    chart: ["history"],
    ui: ["alerts", "chart", "history", "load", "outputs", "probe", "settings"],
};

const importDirection = {
    create({ filename, report }) {
        const folderOf = (path) =>
            relative(join(import.meta.dirname, "src"), path).split(sep)[0];
        const own = folderOf(filename);
        const allowed = new Set(["core", own, ...(IMPORTS[own] ?? [])]);
        const check = ({ source }) => {
            if (typeof source?.value !== "string") return;
            if (/\.(css|json)(\?raw)?$/.test(source.value)) return;
            const isPackage = !source.value.startsWith(".");
            const folder = folderOf(join(dirname(filename), source.value));
            if (isPackage ? own !== "core" : allowed.has(folder)) return;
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
        files: ["src/*/**/*.ts"],
        plugins: { layout: { rules: { "import-direction": importDirection } } },
        rules: { "layout/import-direction": "error" },
    },
    {
        files: ["src/core/**/*.ts"],
        rules: {
            "no-restricted-globals": ["error", "Date", "globalThis"],
            "no-restricted-properties": [
                "error",
                { object: "Math", property: "random" },
            ],
        },
    },
);
