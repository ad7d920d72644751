import tailwindcss from "@tailwindcss/vite";
import { defineConfig, type Plugin, type UserConfig } from "vite";

/** Tells the service worker, through index.html, what makes up this build. */
function listFiles(): Plugin {
    return {
        name: "list-files",
        enforce: "post",
        generateBundle(_options, bundle) {
            const page = bundle["index.html"];
            if (page?.type !== "asset")
                throw new Error("The build has no index.html.");
            const assets = Object.keys(bundle).filter((name) =>
                name.startsWith("assets/"),
            );
            const files = [...assets.sort(), "icon.svg", "manifest.json"].join(
                " ",
            );
            page.source = String(page.source).replace(
                "</title>",
                `</title><meta name="netwatch-files" content="${files}" />`,
            );
        },
    };
}

const page: UserConfig = {
    // Relative addresses let one build work in any folder.
    base: "./",
    plugins: [tailwindcss(), listFiles()],
    worker: { format: "es" },
    build: {
        assetsInlineLimit: 0,
        modulePreload: { polyfill: false },
        license: { fileName: "licenses.txt" },
        rolldownOptions: {
            input: { index: "index.html", sw: "src/service-worker/sw.ts" },
            output: {
                // Rolldown would otherwise cut the first load into many small files.
                codeSplitting: {
                    groups: [
                        {
                            name: "live",
                            tags: ["$initial"],
                            test: (id) => !id.includes("service-worker"),
                        },
                    ],
                },
                entryFileNames: ({ name }) =>
                    name === "sw" ? "sw.js" : "assets/[name]-[hash].js",
            },
        },
    },
};

const command: UserConfig = {
    publicDir: false,
    ssr: { noExternal: true },
    build: {
        ssr: "src/cli/netwatch.ts",
        outDir: "build",
        target: "node20",
        license: { fileName: "licenses.txt" },
        rolldownOptions: { output: { banner: "#!/usr/bin/env node" } },
    },
};

export default defineConfig(({ mode }) => (mode === "cli" ? command : page));
