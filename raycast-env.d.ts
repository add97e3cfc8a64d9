/// <reference types="@raycast/api">

/* 🚧 🚧 🚧
 * This file is auto-generated from the extension's manifest.
 * Do not modify manually. Instead, update the `package.json` file.
 * 🚧 🚧 🚧 */

/* eslint-disable @typescript-eslint/ban-types */

type ExtensionPreferences = {
  /** Port - The port that the MCP server listens on. */
  "port": string,
  /** Network Access - Plain HTTP shows the API key to everyone on the network. */
  "network": "local" | "lan",
  /** Extra Allowed Hosts - Comma-separated names under which a tunnel or Tailscale reaches this Mac. */
  "allowedHosts"?: string,
  /** Public URL - Where your tunnel puts this server on the internet. It lets you pair Claude and ChatGPT. */
  "publicUrl"?: string,
  /** Tool Layout - How extensions appear to MCP clients. Best for Each Client applies to the clients that you connect or pair from now on; Next Steps offers it to older ones. */
  "layout": "auto" | "grouped" | "flat" | "search",
  /** Raycast 1 - Reads Raycast 1's database, once you allow it in the Keychain. Has no effect on Raycast 2. */
  "readDatabase": boolean,
  /** Raycast's APIs - Lets exposed extensions use Raycast AI, on your quota, and your browser tabs, windows and selected text. */
  "lendApis": boolean
}

/** Preferences accessible in all the extension's commands */
declare type Preferences = ExtensionPreferences

declare namespace Preferences {
  /** Preferences accessible in the `menu-bar` command */
  export type MenuBar = ExtensionPreferences & {}
  /** Preferences accessible in the `manage-extensions` command */
  export type ManageExtensions = ExtensionPreferences & {}
  /** Preferences accessible in the `history` command */
  export type History = ExtensionPreferences & {}
  /** Preferences accessible in the `copy-mcp-config` command */
  export type CopyMcpConfig = ExtensionPreferences & {}
  /** Preferences accessible in the `clients` command */
  export type Clients = ExtensionPreferences & {}
  /** Preferences accessible in the `connect-hosted` command */
  export type ConnectHosted = ExtensionPreferences & {}
  /** Preferences accessible in the `toggle-server` command */
  export type ToggleServer = ExtensionPreferences & {}
  /** Preferences accessible in the `check-this-mac` command */
  export type CheckThisMac = ExtensionPreferences & {}
  /** Preferences accessible in the `lend-apis` command */
  export type LendApis = ExtensionPreferences & {}
}

declare namespace Arguments {
  /** Arguments passed to the `menu-bar` command */
  export type MenuBar = {}
  /** Arguments passed to the `manage-extensions` command */
  export type ManageExtensions = {}
  /** Arguments passed to the `history` command */
  export type History = {}
  /** Arguments passed to the `copy-mcp-config` command */
  export type CopyMcpConfig = {}
  /** Arguments passed to the `clients` command */
  export type Clients = {}
  /** Arguments passed to the `connect-hosted` command */
  export type ConnectHosted = {}
  /** Arguments passed to the `toggle-server` command */
  export type ToggleServer = {}
  /** Arguments passed to the `check-this-mac` command */
  export type CheckThisMac = {}
  /** Arguments passed to the `lend-apis` command */
  export type LendApis = {}
}

