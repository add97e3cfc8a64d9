import type { LaunchProps } from "@raycast/api";
import type { ReactNode } from "react";
import { AnswerList } from "./ui/history/AnswerList";
import { HistoryList } from "./ui/history/HistoryList";

export default function Command({ launchContext }: LaunchProps): ReactNode {
  if (launchContext?.screen === "answers") return <AnswerList />;
  return <HistoryList selected={typeof launchContext?.id === "string" ? launchContext.id : undefined} />;
}
