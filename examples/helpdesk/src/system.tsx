import { Detail } from "@raycast/api";
import { useExec } from "@raycast/utils";
import type { ReactNode } from "react";

export default function Command(): ReactNode {
  const { data, isLoading } = useExec(process.execPath, ["--print", "os.type()"]);
  return <Detail isLoading={isLoading} markdown={data} />;
}
