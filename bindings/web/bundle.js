// Joins page/, the engine and the project's examples into dist/. `build` runs this once it has compiled the engine.

import * as fs from "node:fs";
import * as path from "node:path";
import * as esbuild from "esbuild";

const read = (file) => fs.readFileSync(file, "utf8");

/** Every name in dist/ but that of index.html holds a hash, so a browser's cache never mixes two versions. */
function bundle(entry, constants = {}) {
  const { metafile } = esbuild.buildSync({
    entryPoints: [entry],
    outdir: "dist",
    entryNames: "[name]-[hash]",
    assetNames: "[name]-[hash]",
    bundle: true,
    minify: true,
    metafile: true,
    format: "esm",
    target: "es2022",
    loader: { ".wasm": "file", ".woff2": "file", ".ssq": "text" },
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
  });
  const output = Object.keys(metafile.outputs).find((file) => metafile.outputs[file].entryPoint);
  return { name: path.basename(output), inputs: Object.keys(metafile.inputs) };
}

function examples() {
  const names = fs.readdirSync("../../examples").filter((name) => name.endsWith(".ssq"));
  return Object.fromEntries(names.sort().map((name) => [path.parse(name).name, read(`../../examples/${name}`)]));
}

/** The licences of ssq and of the npm packages that these files come from. */
function licenses(inputs) {
  const packages = new Set(inputs.flatMap((file) => file.match(/(?<=^node_modules\/)(?:@[^/]+\/)?[^/]+/) ?? []));
  const others = [...packages].sort().map((name) => `${name}\n\n${read(`node_modules/${name}/LICENSE`)}`);
  return [`ssq\n\n${read("../../LICENSE-MIT")}`, ...others].join(`\n${"-".repeat(80)}\n\n`);
}

fs.rmSync("dist", { recursive: true, force: true });
const style = bundle("page/style.css");
const main = bundle("page/main.js", { EXAMPLES: examples(), WORKER: bundle("page/worker.js").name });
fs.writeFileSync(
  "dist/index.html",
  read("page/index.html").replace("style.css", style.name).replace("main.js", main.name),
);
fs.writeFileSync("dist/licenses.txt", licenses([...style.inputs, ...main.inputs]));
fs.copyFileSync("page/icon.svg", "dist/icon.svg");
console.log(`The page is in ${path.resolve("dist")}`);
