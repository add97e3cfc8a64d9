const SECOND = 1000;
const MINUTE = 60 * SECOND;
const DAY = 24 * 60 * MINUTE;
export const MIB = 1024 * 1024;

/** The limits that a user can run into. The manual gives each of them. */
export const LIMITS = {
  bodyBytes: 4 * MIB,
  resultBytes: 8 * MIB,
  inputDepth: 64,
  sessions: 200,
  sessionIdleMs: 30 * MINUTE,
  workers: 12,
  workersPerExtension: 8,
  queuedCalls: 200,
  /** Below the size of the largest array, at which V8 aborts the process. */
  workerMemoryBytes: 768 * MIB,
  workerIdleMs: 30 * SECOND,
  /** How long work that a tool did not await may go on. */
  graceMs: 2 * SECOND,
  /** How long a command's result waits for programs and requests that the command did not await. */
  leftoversMs: 5 * SECOND,
  /** Clients give up after about a minute, so questions to the user end before that. */
  confirmationMs: 50 * SECOND,
  keychainMs: 45 * SECOND,
  viewLoadMs: 10 * SECOND,
  /** Of a dropdown's options, a picture lists this many. */
  options: 1000,
  /** A submenu with more entries lists them only on request. */
  submenuEntries: 40,
  /** For one result: how many images, and the size of an SVG, which comes as text. */
  images: 4,
  svgBytes: 8 * 1024,
  /** All the text of a brief result. */
  briefCharacters: 12_000,
  /** The whole of a result that was cut, which `read_result` reads on in: for how long, and how much for one client. */
  keptResultMs: 10 * MINUTE,
  keptResultBytes: 32 * MIB,
  historyMs: 30 * DAY,
  historyBytes: 8 * MIB,
  liveViews: 4,
  viewIdleMs: 5 * MINUTE,
  /** How many commands one call may launch, and how many of them from one another. */
  launches: 20,
  launchDepth: 4,
  /** How long Raycast gets to start the command that lends its APIs. */
  lenderMs: 5 * SECOND,
  signInMs: 10 * MINUTE,
  /** A Raycast export once it is unpacked, and the extensions' settings in it. */
  exportBytes: 1024 * MIB,
  exportSettingsBytes: 32 * MIB,
  shutdownMs: 5 * SECOND,
};
