import { Icon, MenuBarExtra, showHUD } from "@raycast/api";
import type { ReactNode } from "react";
import { dismissQuestion, type WaitingQuestion } from "../../core/approvals/questions";
import { describeSubject } from "../../core/approvals/subject";
import { allowQuestion } from "../history/decisions";
import { paths } from "../server";
import { timeOf } from "../time";
import { openHistory } from "./launch";
import { Lines, wrap } from "./Lines";
import { withDistinctTitles } from "./titles";
import type { Menu } from "./useMenu";

const MAX_QUESTIONS = 5;
const MAX_LINES = 20;

/** The questions that nobody answered. One can be allowed only where all of it is on show. */
export function Questions({ glance: { questions }, act }: Menu): ReactNode {
  if (questions.length === 0) return null;
  const titled = questions.slice(0, MAX_QUESTIONS).map((question) => ({
    question,
    title: `${timeOf(question.at)} ${question.client}: ${describeSubject(question)}`,
  }));
  return (
    <MenuBarExtra.Section title="Waiting for Your Answer">
      {withDistinctTitles(titled, ({ question }) => question.id.slice(0, 6)).map(({ question, title }) => (
        <Question key={question.id} question={question} title={title} act={act} />
      ))}
      {questions.length > MAX_QUESTIONS && (
        <MenuBarExtra.Item title={`${questions.length - MAX_QUESTIONS} More…`} onAction={() => openHistory()} />
      )}
    </MenuBarExtra.Section>
  );
}

function Question({ question, title, act }: { question: WaitingQuestion; title: string; act: Menu["act"] }): ReactNode {
  // Unmarked, the rest of a long command line could pose as a line of RayBridge's own.
  const lines = wrap(question.text, "↳ ");
  return (
    <MenuBarExtra.Submenu icon={Icon.QuestionMarkCircle} title={title}>
      <Lines lines={lines.slice(0, MAX_LINES)} />
      <MenuBarExtra.Section>
        {lines.length > MAX_LINES ? (
          <MenuBarExtra.Item
            icon={Icon.Eye}
            title="Read It All, to Allow It…"
            onAction={() => openHistory({ id: question.id })}
          />
        ) : (
          <MenuBarExtra.Item
            icon={Icon.Check}
            title="Allow for the Next Try"
            onAction={() => act(() => showHUD(allowQuestion(question)))}
          />
        )}
        <MenuBarExtra.Item
          icon={Icon.Xmark}
          title="Dismiss"
          onAction={() => act(() => dismissQuestion(paths, question.id))}
        />
      </MenuBarExtra.Section>
    </MenuBarExtra.Submenu>
  );
}
