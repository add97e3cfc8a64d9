import type { Bundle, Paths } from "../core/settings/paths";
import type { Compiled } from "../core/system/compile";

export interface Context {
  paths: Paths;
  bundle: Bundle;
  /** This very program, whose compiled code a server keeps for the next process. */
  code: Compiled;
}

export interface JsonFlag {
  json?: boolean;
}
