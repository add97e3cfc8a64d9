import type { Bundle, Paths } from "../core/settings/paths";

export interface Context {
  paths: Paths;
  bundle: Bundle;
}

export interface JsonFlag {
  json?: boolean;
}
