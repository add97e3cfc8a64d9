// The package's main file loads its parts in a way that `ray build` cannot follow.
export * from "jsonc-parser/lib/esm/main.js";
