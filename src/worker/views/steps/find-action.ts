import { plainly, unknownName } from "../names/choose";
import type { Sighting } from "../names/sighting";
import { type Choice, entriesOf, PATH_SEPARATOR } from "../render/actions";
import { emptyViewOf, isList, selectionOf } from "../render/list";
import type { Offer } from "../render/screen";
import type { Stage } from "../render/stage";
import { fire, slotOf, type ViewNode } from "../render/tree";

export interface Found {
  choice: Choice;
  /** The row whose action it is. */
  row?: Sighting;
  isOfToast?: boolean;
}

type Source = Offer & Omit<Found, "choice">;

/** The action that a name means: the selected item's, else the view's, else the toast's. */
export function findAction(stage: Stage, wanted: string): Found {
  const sources = sourcesOn(stage);
  const source = sources.find(({ roster }) => roster.knows(wanted));
  if (!source)
    throw unknownName(
      "action",
      wanted,
      sources.flatMap(({ choices }) => choices),
    );
  return {
    choice: source.roster.choose("action", wanted, source.choices),
    row: source.row,
    isOfToast: source.isOfToast,
  };
}

export function hasAction(stage: Stage, wanted: string): boolean {
  return sourcesOn(stage).some(({ roster }) => roster.knows(wanted));
}

export function wouldSubmit(stage: Stage, wanted: string): boolean {
  if (stage.view?.type !== "Form" || !hasAction(stage, wanted)) return false;
  return Boolean(findAction(stage, wanted).choice.node.props.submits);
}

/** Opens the submenus on the way to an action, and types its name into the last if it is not there. */
export async function openSubmenus(stage: Stage, path: string): Promise<void> {
  const steps = path.split(PATH_SEPARATOR);
  const leadsThere = ({ node, title }: Choice): boolean => {
    const length = title.split(PATH_SEPARATOR).length;
    const start = steps.slice(0, length).join(PATH_SEPARATOR);
    return node.type === "Submenu" && length < steps.length && plainly(start) === plainly(title);
  };
  const onTheWay = (): Choice[] => entriesOf(panelOn(stage)).filter(leadsThere);

  // A submenu that is made anew whenever it opens never stays open.
  for (let turns = 2 * steps.length; turns > 0; turns--) {
    const next = onTheWay().find(({ node }) => node.props.onOpen && !node.value);
    if (next) await openSubmenu(stage, next.node);
  }
  const last = onTheWay().at(-1);
  if (!last?.node.props.onSearchTextChange || hasAction(stage, path)) return;
  const rest = steps.slice(last.title.split(PATH_SEPARATOR).length).join(PATH_SEPARATOR);
  await stage.act(() => fire(last.node, "onSearchTextChange", rest));
}

export function openSubmenu(stage: Stage, submenu: ViewNode): Promise<void> {
  submenu.value = true;
  return stage.act(() => fire(submenu, "onOpen"));
}

function sourcesOn({ view, screen, toast }: Stage): Source[] {
  const row = isList(view) ? selectionOf(view) : undefined;
  return [
    ...(row ? [{ ...screen.actionsOfRow(row), row }] : []),
    screen.actionsOfView(isList(view) && !row ? emptyViewOf(view) : undefined, view),
    { ...screen.actionsOfToast(toast), isOfToast: true },
  ];
}

function panelOn({ view }: Stage): ViewNode | undefined {
  const owner = isList(view) ? (selectionOf(view)?.node ?? emptyViewOf(view)) : undefined;
  return slotOf(owner, "actions") ?? slotOf(view, "actions");
}
