import { Icon } from "@raycast/api";
import type { HistoryEntry } from "../../core/history/entry";

export const OUTCOME_ICONS: Record<HistoryEntry["outcome"], Icon> = {
  ok: Icon.CheckCircle,
  failed: Icon.XMarkCircle,
  refused: Icon.Lock,
  cancelled: Icon.MinusCircle,
  declined: Icon.ThumbsDown,
  unanswered: Icon.QuestionMarkCircle,
  unfinished: Icon.Clock,
};
