import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const forbidImports = (regex, message) => ({
    "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
});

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
        ignores: ["src/ui/**"],
        rules: forbidImports("/(ui/|main$)", "Imports run from main to core."),
    },
    {
        files: ["src/core/**/*.ts"],
        rules: {
            ...forbidImports("^(?!\\.)", "core imports only from core."),
            "no-restricted-globals": ["error", "Date", "globalThis"],
            "no-restricted-properties": [
                "error",
                { object: "Math", property: "random" },
            ],
        },
    },
);
