import { withAccessToken, withCache } from "@raycast/utils";
import { request, tracker } from "../tracker";

export default withAccessToken(tracker)(withCache(() => request("projects"), { maxAge: 60_000 }));
