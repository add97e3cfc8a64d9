/** The functions that RayBridge's own command in Raycast carries out for an extension, and no others. */
export const LENT_FUNCTIONS = [
  "AI.ask",
  "BrowserExtension.getContent",
  "BrowserExtension.getTabs",
  "WindowManagement.getActiveWindow",
  "WindowManagement.getDesktops",
  "WindowManagement.getWindowsOnActiveDesktop",
  "WindowManagement.setWindowBounds",
  "getSelectedText",
] as const;

export type LentFunction = (typeof LENT_FUNCTIONS)[number];

export const LENDING_COMMAND = "lend-apis";
export const LENDING_PREFERENCE = "Lend Raycast's own APIs to extensions";
/** A loan waits on a socket of this ending, in the private folder of the control socket. */
export const LOAN_SUFFIX = ".loan";

/** What the command offers on a loan's socket. Closing the connection cancels. */
export interface Lender {
  carryOut(name: LentFunction, args: unknown[]): Promise<unknown>;
}

export interface Borrower {
  /** A piece of an answer that is still being written. */
  data(chunk: string): void;
}
