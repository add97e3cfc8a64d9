import type { Bundle, Paths } from "../settings/paths";

export interface Context {
  paths: Paths;
  bundle: Bundle;
}

export interface JsonFlag {
  json?: boolean;
}
