import tailwindcss from "@tailwindcss/vite";
import { defineConfig } from "vite";

export default defineConfig({
    // Relative addresses let one build work in any folder.
    base: "./",
    plugins: [tailwindcss()],
    worker: { format: "es" },
    build: { assetsInlineLimit: 0, modulePreload: { polyfill: false } },
});
