import type { ServerResponse } from "node:http";
import { isPairingOpen, redeemPairing } from "../../core/hosted/pairing";
import type { Paths } from "../../core/settings/paths";
import { messageOf } from "../../core/util/errors";
import { type Application, knownApplication, registeredApplication } from "./applications";
import { Documents } from "./documents";
import { Failure } from "./failure";
import type { Grants } from "./grants";
import { namesOnlyThisServer } from "./metadata";
import { sendConsent } from "./page";
import { chooseRedirect, describeRedirect, staysOnDevice } from "./redirects";

/** What the form carries on. Any other parameter is ignored. */
const CARRIED = ["client_id", "redirect_uri", "response_type", "code_challenge", "code_challenge_method", "state"];

/** One answer for every cause, so that a guess teaches nothing. */
const WRONG_CODE = "That code is wrong or no longer valid. Check it, or make a new one on your Mac.";

/** `/authorize`: shows who asks, and takes the owner's pairing code for a yes. Nothing is kept between the two. */
export class Consents {
  constructor(
    private readonly paths: Paths,
    private readonly origin: string,
    private readonly grants: Grants,
    private readonly documents: Pick<Documents, "fetch"> = new Documents(),
  ) {}

  /** `typed` is the pairing code, once the form is sent. `charge` throws if the caller has asked too often. */
  async serve(
    request: URLSearchParams,
    typed: string | undefined,
    response: ServerResponse,
    charge: () => void,
  ): Promise<void> {
    const applicationId = request.get("client_id") ?? "";
    const isDocument = URL.canParse(applicationId);
    const builtIn = knownApplication(applicationId);
    const { name, redirectUris } =
      builtIn ?? (isDocument ? await this.#documentAt(applicationId, charge) : registered(applicationId));
    const redirectUri = chooseRedirect(redirectUris, request.get("redirect_uri"));

    const answerUrl = (answer: Record<string, string>): string => {
      const state = request.get("state");
      const query = new URLSearchParams({ ...answer, ...(state !== null && { state }), iss: this.origin });
      return `${redirectUri}${redirectUri.includes("?") ? "&" : "?"}${query}`;
    };
    // 303, since after a 307 the browser would post the form, pairing code and all, to the client.
    const answer = (values: Record<string, string>): void =>
      void response.writeHead(303, { Location: answerUrl(values) }).end();

    const flaw = flawOf(request, this.origin);
    const access = flaw || typed === undefined ? undefined : redeemPairing(this.paths, typed);
    const codeChallenge = request.get("code_challenge") ?? "";
    if (access) return answer({ code: this.grants.add({ applicationId, name, access, redirectUri, codeChallenge }) });

    charge();
    // Anyone can register any address. Sending a browser there would lend it this host's good name.
    if (flaw && !builtIn) throw flaw;
    if (flaw) return answer({ error: flaw.error, error_description: flaw.message });
    sendConsent(response, typed === undefined ? 200 : 403, {
      name,
      publisher: isDocument ? new URL(applicationId).host : undefined,
      returnsTo: describeRedirect(redirectUri),
      fields: Object.fromEntries([...request].filter(([key]) => CARRIED.includes(key))),
      cancelUrl: builtIn || staysOnDevice(redirectUri) ? answerUrl({ error: "access_denied" }) : undefined,
      problem: typed === undefined ? undefined : WRONG_CODE,
    });
  }

  async #documentAt(url: string, charge: () => void): Promise<Application> {
    // A stranger must not make the Mac connect anywhere at will. A firewall would ask its owner about that.
    if (!isPairingOpen(this.paths))
      throw new Failure("invalid_client", "Make a pairing code on your Mac first, then load this page again.");
    charge();
    return this.documents.fetch(url).catch((error) => {
      throw new Failure("invalid_client", `Its metadata document cannot be used. ${messageOf(error)}`);
    });
  }
}

function registered(id: string): Application {
  const application = registeredApplication(id);
  if (application) return application;
  throw new Failure(
    "invalid_client",
    "Its client_id is unknown. Add the server to it again, with no client ID or secret.",
  );
}

function flawOf(request: URLSearchParams, origin: string): Failure | undefined {
  if (request.get("response_type") !== "code")
    return new Failure("unsupported_response_type", "response_type must be code.");
  if (request.get("code_challenge_method") !== "S256" || !/^[\w-]{43}$/.test(request.get("code_challenge") ?? ""))
    return new Failure("invalid_request", "Send a code_challenge, with code_challenge_method S256.");
  if (!namesOnlyThisServer(origin, request)) return new Failure("invalid_target", `resource must be ${origin}/mcp.`);
  return undefined;
}
