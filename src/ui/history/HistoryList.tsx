import { Action, ActionPanel, Color, Icon, List, showToast } from "@raycast/api";
import { type ReactNode, useMemo, useState } from "react";
import { type Approval, listApprovals } from "../../core/approvals/answers";
import { dismissQuestion, listQuestions, type WaitingQuestion } from "../../core/approvals/questions";
import { describeSubject } from "../../core/approvals/subject";
import { DEFAULT_CLIENT, readRecords } from "../../core/clients/records";
import type { HistoryEntry } from "../../core/history/entry";
import { isHistoryOn, readHistory } from "../../core/history/history";
import { oneLine } from "../../core/util/text";
import { showingFailure } from "../failure";
import { useRead } from "../hooks/useRead";
import { paths } from "../server";
import { timeOf } from "../time";
import { CallActions } from "./CallActions";
import { allowQuestion } from "./decisions";
import { describeCall, describeQuestion, matches } from "./describe";
import { HistoryActions } from "./HistoryActions";
import { OUTCOME_ICONS } from "./outcomes";

/** A full history has more rows than a command's heap has room for, so a search finds the older ones. */
const MAX_ROWS = 200;

export function HistoryList({ selected }: { selected?: string }): ReactNode {
  const [state, reload] = useRead(readState);
  const [search, setSearch] = useState("");
  const isSearching = search.trim() !== "";
  const all = useMemo(() => (isSearching ? readHistory(paths) : state.latest), [isSearching, state]);
  const found = isSearching ? all.filter((entry) => matches(entry, search)) : all;
  const act = (work: () => unknown): Promise<void> => showingFailure(work).then(reload);
  const common = <HistoryActions isOn={state.isOn} act={act} />;

  const question = (one: WaitingQuestion): ReactNode => (
    <List.Item
      key={one.id}
      id={one.id}
      icon={{ source: Icon.QuestionMarkCircle, tintColor: Color.Orange }}
      title={describeSubject(one)}
      detail={<List.Item.Detail markdown={describeQuestion(one)} />}
      actions={
        <ActionPanel>
          <Action icon={Icon.Xmark} title="Dismiss" onAction={() => act(() => dismissQuestion(paths, one.id))} />
          <Action
            icon={Icon.Check}
            title="Allow for the Next Try"
            onAction={() => act(() => showToast({ title: allowQuestion(one) }))}
          />
          {common}
        </ActionPanel>
      }
    />
  );

  const call = (entry: HistoryEntry): ReactNode => (
    <List.Item
      key={entry.id}
      id={entry.id}
      icon={{ value: OUTCOME_ICONS[entry.outcome], tooltip: entry.outcome }}
      title={describeSubject(entry)}
      accessories={[
        ...(entry.effects.some(({ isChange }) => isChange) ? [{ icon: Icon.Pencil, tooltip: "Made changes" }] : []),
        { text: timeOf(entry.at), tooltip: oneLine(entry.client) },
      ]}
      detail={<List.Item.Detail markdown={describeCall(entry)} />}
      actions={
        <ActionPanel>
          <CallActions
            entry={entry}
            answers={state.answers}
            hasClient={state.clientIds.has(entry.clientId)}
            act={act}
          />
          {common}
        </ActionPanel>
      }
    />
  );

  const questions = isSearching ? [] : state.questions;
  return (
    <List
      isShowingDetail={questions.length + found.length > 0}
      navigationTitle={state.isOn ? "History" : "History (Off)"}
      searchBarPlaceholder="Search by client, tool, input, effect or outcome"
      filtering={false}
      throttle
      onSearchTextChange={setSearch}
      selectedItemId={isSearching ? undefined : selected}
    >
      <List.EmptyView
        icon={Icon.Clock}
        title={state.isOn ? "No Calls" : "History Is Off"}
        actions={<ActionPanel>{common}</ActionPanel>}
      />
      {questions.length > 0 && <List.Section title="Waiting for Your Answer">{questions.map(question)}</List.Section>}
      {byDay(found.slice(0, MAX_ROWS)).map(([day, entries], index) => (
        <List.Section
          key={day}
          title={day}
          subtitle={index === 0 && found.length > MAX_ROWS ? `Latest ${MAX_ROWS} calls. Search for more` : undefined}
        >
          {entries.map(call)}
        </List.Section>
      ))}
    </List>
  );
}

interface State {
  isOn: boolean;
  latest: HistoryEntry[];
  questions: WaitingQuestion[];
  answers: Approval[];
  clientIds: Set<string>;
}

function readState(): State {
  return {
    isOn: isHistoryOn(paths),
    latest: readHistory(paths, { limit: MAX_ROWS + 1 }),
    questions: listQuestions(paths),
    answers: listApprovals(paths),
    clientIds: new Set([DEFAULT_CLIENT, ...readRecords(paths).clients].map(({ id }) => id)),
  };
}

function byDay(entries: HistoryEntry[]): [string, HistoryEntry[]][] {
  const days = new Map<string, HistoryEntry[]>();
  for (const entry of entries) {
    const day = new Date(entry.at).toDateString();
    days.set(day, [...(days.get(day) ?? []), entry]);
  }
  return [...days];
}
