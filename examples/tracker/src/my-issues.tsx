import { List } from "@raycast/api";
import { usePromise, withAccessToken } from "@raycast/utils";
import type { ReactNode } from "react";
import { request, tracker } from "./tracker";

function Command(): ReactNode {
  const { data, isLoading } = usePromise(() => request<{ user: string }>("me"));
  return <List isLoading={isLoading}>{data && <List.Item title={`Issues of ${data.user}`} />}</List>;
}

export default withAccessToken(tracker)(Command);
