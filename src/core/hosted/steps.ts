import { HOSTED_LIMITS } from "./limits";

/** What to do with the URL and the code, in a terminal's words and Raycast's alike. */
export const PAIRING_STEPS = [
  "In Claude, open Settings, Connectors, and add a custom connector. In ChatGPT, turn on developer mode in Settings, and create an app with OAuth.",
  "Paste the URL. Leave the client ID and the secret empty.",
  "Connect. A page from RayBridge opens: enter the code there.",
];

export const PAIRING_TERMS = `The code works once, for ${HOSTED_LIMITS.pairingMs / 60_000} minutes. Whoever enters it gets this share, so keep it to yourself.`;
