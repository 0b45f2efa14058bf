import { defineConfig } from "vite";
import { ucdPlugin } from "vite-plugin-ucd";

export default defineConfig({
  base: "./",
  plugins: [ucdPlugin({ offline: true })],
  build: {
    rolldownOptions: {
      input: ["index.html", "src/lookups.ts"].map((path) => `${import.meta.dirname}/${path}`),
      output: { entryFileNames: ({ name }) => (name === "lookups" ? "lookups.js" : "assets/[name]-[hash].js") },
    },
  },
});
