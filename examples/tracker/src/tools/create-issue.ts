import { withAccessToken } from "@raycast/utils";
import { request, tracker } from "../tracker";

type Input = {
  /** What is wrong, in one line. */
  title: string;
};

export default withAccessToken(tracker)((input: Input) => request("issues", input));
