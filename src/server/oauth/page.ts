import { createHash } from "node:crypto";
import type { ServerResponse } from "node:http";

const STYLE = `
:root { color-scheme: light dark; --page: #f4f4f6; --card: #fff; --text: #1c1c1f; --dim: #5d5d66; --line: #8b8b94; --accent: #c5283d; --alert: #b3261e }
@media (prefers-color-scheme: dark) {
  :root { --page: #131315; --card: #202024; --text: #f1f1f3; --dim: #a9a9b3; --line: #74747e; --alert: #ff9d94 }
}
* { box-sizing: border-box }
body { margin: 0; padding: 6vh 16px 16px; background: var(--page); color: var(--text); font: 17px/1.45 system-ui, sans-serif }
main { max-width: 26rem; margin: auto; padding: 24px; border-radius: 16px; background: var(--card); overflow-wrap: anywhere }
header, dt, small, a { color: var(--dim); font-size: 15px }
h1 { margin: 4px 0 12px; font-size: 24px; line-height: 1.25; overflow: hidden }
dl { margin: 20px 0 }
dd { margin: 0 0 10px; font-weight: 600 }
label { font-weight: 600 }
input, button { width: 100%; margin: 6px 0; padding: 12px; border-radius: 10px }
input { border: 1px solid var(--line); background: none; color: inherit; font: 22px ui-monospace, monospace; letter-spacing: .12em; text-align: center; text-transform: uppercase }
button { margin-top: 20px; border: 0; background: var(--accent); color: #fff; font: inherit; font-weight: 600; cursor: pointer }
small, a { display: block }
a { padding: 12px 0 0; text-align: center }
[role=alert] { margin: 0 0 8px; color: var(--alert) }
`;

const HEADERS = {
  "Content-Type": "text/html; charset=utf-8",
  // No form-action: browsers apply it to every redirect after the form, and the client chooses those.
  "Content-Security-Policy": `default-src 'none'; style-src 'sha256-${createHash("sha256").update(STYLE).digest("base64")}'; base-uri 'none'; frame-ancestors 'none'`,
  "X-Frame-Options": "DENY",
  // With no-referrer, the form would be sent with "Origin: null", which the server refuses.
  "Referrer-Policy": "same-origin",
};

export interface Consent {
  name: string;
  /** The host of the client's metadata document. Without one, the name is only the client's own word. */
  publisher?: string;
  returnsTo: string;
  /** The request, which the form sends back. */
  fields: Record<string, string>;
  /** Absent where it would lead to a site that nobody has vouched for. */
  cancelUrl?: string;
  problem?: string;
}

export function sendConsent(response: ServerResponse, status: number, consent: Consent): void {
  const { name, publisher, returnsTo, fields, cancelUrl, problem } = consent;
  const hidden = Object.entries(fields).map(
    ([key, value]) => html`<input type="hidden" name="${key}" value="${value}" />`,
  );
  const body = html`<h1>Connect <bdi>${name}</bdi>?</h1>
    <p>It will be able to use the Raycast extensions that you share with it, with your accounts.</p>
    <dl>
      <dt>Its name comes from</dt>
      <dd>${publisher ?? "the client itself, unverified"}</dd>
      <dt>Access goes to</dt>
      <dd>${returnsTo}</dd>
    </dl>
    <form method="post" action="/authorize">
      ${hidden}
      <label for="code">Pairing code</label>
      <input
        id="code"
        name="code"
        type="text"
        required
        autocomplete="off"
        autocapitalize="characters"
        spellcheck="false"
        aria-describedby="help"
      />
      ${problem ? [html`<p role="alert">${problem}</p>`] : []}
      <small id="help"
        >Get it on your Mac, from Connect Claude or ChatGPT in Raycast. Enter it only if you started this
        yourself.</small
      >
      <button type="submit">Connect</button>
      ${[cancelUrl ? html`<a href="${cancelUrl}">Cancel</a>` : html`<small>To cancel, close this page.</small>`]}
    </form>`;
  send(response, status, body);
}

export function sendProblem(response: ServerResponse, status: number, problem: string): void {
  send(
    response,
    status,
    html`<h1>This client cannot connect</h1>
      <p role="alert">${problem}</p>`,
  );
}

function send(response: ServerResponse, status: number, { markup }: Html): void {
  response.writeHead(status, HEADERS).end(`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><meta name="robots" content="noindex">
<title>Connect to RayBridge</title><style>${STYLE}</style></head>
<body><main><header>RayBridge</header>${markup}</main></body>
</html>
`);
}

interface Html {
  markup: string;
}

/** Every string that is put in stays text. */
function html(parts: TemplateStringsArray, ...values: (string | Html[])[]): Html {
  const escaped = values.map((value) =>
    typeof value === "string"
      ? value.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? "")
      : value.map(({ markup }) => markup).join(""),
  );
  return { markup: String.raw({ raw: parts }, ...escaped) };
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
