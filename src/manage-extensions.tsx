import type { LaunchProps } from "@raycast/api";
import type { ReactNode } from "react";
import { ExtensionList } from "./ui/manage/ExtensionList";

export default function Command({ launchContext }: LaunchProps): ReactNode {
  const [extension, screen] = [launchContext?.extension, launchContext?.screen];
  return (
    <ExtensionList
      selected={typeof extension === "string" ? extension : undefined}
      screen={typeof screen === "string" ? screen : undefined}
    />
  );
}
