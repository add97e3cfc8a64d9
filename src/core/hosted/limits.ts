const SECOND = 1000;
const MINUTE = 60 * SECOND;
const DAY = 24 * 60 * MINUTE;

/** The limits of pairing and OAuth. docs/hosted.md lists them. */
export const HOSTED_LIMITS = {
  pairingMs: 10 * MINUTE,
  pairingTries: 5,
  codeMs: 5 * MINUTE,
  accessMs: 60 * MINUTE,
  /** Clients refresh from several machines at once, in bursts that can last over a minute. */
  refreshGraceMs: 2 * MINUTE,
  /** Each running Codex keeps a copy of the token, and refreshes only when it next needs one. */
  codexRefreshGraceMs: 60 * MINUTE,
  grantIdleMs: 90 * DAY,
  bodyBytes: 16 * 1024,
  /** For a request's body to arrive, and for a client's metadata document. */
  transferMs: 5 * SECOND,
  /** Of requests that prove nothing. */
  requestsPerSecond: { fromOneAddress: 10, fromAll: 100 },
  /** Open ones whose last request proved nothing. */
  connections: 500,
};
