import { author, name, version } from "../../../package.json";

export const PRODUCT = { name, version };

export const FIXED_LAYOUTS = ["grouped", "flat", "search"] as const;
export type FixedLayout = (typeof FIXED_LAYOUTS)[number];

/** `auto` chooses one of the others for each connection, and implies brief results. */
export const LAYOUT_NAMES = [...FIXED_LAYOUTS, "auto"] as const;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

/** How tools and results are asked to look: by flags, by a URL's query, or by a client's record. */
export interface Format {
  layout?: LayoutName;
  brief?: boolean;
}

/** What a connection asks for, and what is known of it. */
export interface Greeting extends Format {
  /** The name that the client gives itself. */
  program?: string;
  /** What `auto` chose earlier in this session. */
  chosen?: FixedLayout;
}

/** The deeplink to one of RayBridge's own commands. */
export function commandLink(command: string): string {
  return `raycast://extensions/${author}/${name}/${command}`;
}

/** Where an error sends the user to set an extension up. */
export function setUpPlace(extension: string): string {
  const context = encodeURIComponent(JSON.stringify({ extension }));
  return `Raycast under RayBridge's Manage Extensions (${commandLink("manage-extensions")}?context=${context})`;
}
