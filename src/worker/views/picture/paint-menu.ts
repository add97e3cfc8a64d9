import type { MenuBody, MenuEntry } from "../../../core/messages/picture";
import { type Choice, entriesOf } from "../render/actions";
import type { ViewNode } from "../render/tree";
import { iconWords } from "./looks";
import { type Canvas, paintPage, runsOf, texts } from "./paint";

export function paintMenu(menu: ViewNode, canvas: Canvas): MenuBody {
  const { screen, offset, limit } = canvas;
  const choices = screen.entriesOf(menu);
  const shown = choices.slice(offset, offset + limit);
  screen.rows.name();
  screen.rows.tell(shown);

  // A section that has only a title goes on the page of the entry before it.
  const byNode = new Map(choices.map((choice) => [choice.node, choice]));
  const onPage = new Set(shown);
  let isOnPage = offset === 0;
  const lines = entriesOf(menu).flatMap((line) => {
    const choice = byNode.get(line.node);
    if (choice) isOnPage = onPage.has(choice);
    return isOnPage && (choice || line.node === line.section) ? (choice ?? line) : [];
  });
  return {
    view: "menu",
    icon: iconWords(menu.props.icon),
    ...texts(menu, "tooltip"),
    ...paintPage(choices.length, shown.length, canvas),
    sections: runsOf(lines, (line) => (onPage.has(line) ? texts(line.section, "title").title : line)).map(
      ([key, members]) =>
        typeof key === "object" ? { title: key.title, items: [] } : { title: key, items: members.map(paintEntry) },
    ),
  };
}

function paintEntry({ id, title, node }: Choice): MenuEntry {
  return {
    id,
    title,
    ...texts(node, "subtitle", "tooltip"),
    icon: iconWords(node.props.icon),
    clickable: node.props.onAction ? true : undefined,
  };
}
