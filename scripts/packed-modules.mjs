import { brotliCompressSync, constants } from "node:zlib";
import { build } from "esbuild";

/**
 * An esbuild plugin for large libraries that few users need. A file named `*.packed.ts` is bundled on its own, and
 * stands in the program as compressed text, which is not parsed until the file is first imported. So the program
 * stays one file. A packed file shares no module with the rest, so it should do no more than re-export.
 */
export function packedModules(options) {
  const pack = async ({ path }) => {
    const { outputFiles } = await build({ ...options, entryPoints: [path], format: "cjs", write: false });
    const packed = brotliCompressSync(outputFiles[0].contents, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } });
    const contents = `
      const source = require("node:zlib").brotliDecompressSync(Buffer.from("${packed.toString("base64")}", "base64"));
      require("node:vm").compileFunction(String(source), ["exports", "require", "module"])(exports, require, module);`;
    return { contents, loader: "js" };
  };
  return { name: "packed-modules", setup: (plugin) => plugin.onLoad({ filter: /\.packed\.ts$/ }, pack) };
}
