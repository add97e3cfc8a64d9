import { withAccessToken } from "@raycast/utils";
import { request, tracker } from "../tracker";

export default withAccessToken(tracker)(() => request("me"));
