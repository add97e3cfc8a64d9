import type { Extension } from "../../core/catalog/extension";
import type { Authorizer } from "../../core/messages/oauth";

export interface SignInRequest {
  extension: Extension;
  /** The provider to sign in to again. Without it, the first that asks. */
  providerId?: string;
  authorizer: Authorizer;
  signal: AbortSignal;
}
