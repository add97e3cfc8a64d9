import { delimiter } from "node:path";

const SYSTEM_FOLDERS = ["/usr/bin", "/bin", "/usr/sbin", "/sbin", "/opt/homebrew/bin", "/usr/local/bin"];
const INHERITED =
  /^(HOME|USER|LOGNAME|SHELL|TMPDIR|TZ|LANG|LC_\w+|SSH_AUTH_SOCK|NODE_EXTRA_CA_CERTS|SSL_CERT_(FILE|DIR)|(HTTPS?|ALL|NO)_PROXY|(https?|all|no)_proxy)$/;

/**
 * The environment for a worker or a child process. It is built from a short list, because the parent's may hold the
 * API key and other secrets, or be Raycast's, which has no `PATH` and a `NODE_PATH` that leads to the real API.
 */
export function childEnvironment(parent: NodeJS.ProcessEnv = process.env): NodeJS.ProcessEnv {
  const folders = new Set([...(parent.PATH?.split(delimiter) ?? []), ...SYSTEM_FOLDERS]);
  return {
    LANG: "en_US.UTF-8",
    ...Object.fromEntries(Object.entries(parent).filter(([name]) => INHERITED.test(name))),
    PATH: [...folders].filter(Boolean).join(delimiter),
  };
}
