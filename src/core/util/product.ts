import { author, name, version } from "../../../package.json";

export const PRODUCT = { name, version };

export const LAYOUT_NAMES = ["grouped", "flat", "search"] as const;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

/** The deeplink to one of RayBridge's own commands. */
export function commandLink(command: string): string {
  return `raycast://extensions/${author}/${name}/${command}`;
}

/** Where an error sends the user to set an extension up. */
export function setUpPlace(extension: string): string {
  const context = encodeURIComponent(JSON.stringify({ extension }));
  return `Raycast under RayBridge's Manage Extensions (${commandLink("manage-extensions")}?context=${context})`;
}
