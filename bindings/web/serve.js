// `node serve.js PORT` serves dist/ to this machine alone, as any static host would. Port 0 stands for a free one.

import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

const servedir = fileURLToPath(new URL("dist", import.meta.url));
const context = await esbuild.context({});
const { port } = await context.serve({ servedir, host: "127.0.0.1", port: Number(process.argv[2]) });
console.log(`http://127.0.0.1:${port}/`);
