import { messageOf } from "../../../core/util/errors";
import { isSameTitle, type Sighting } from "../names/sighting";
import { fieldsOf } from "../render/fields";
import { hasMorePages, isList, itemsOf, Pager, searchTextOf, select, selectionOf } from "../render/list";
import type { Stage } from "../render/stage";
import type { ViewNode } from "../render/tree";

/** How far a list is paged on in search of an item. */
const MAX_PAGES = 20;

export async function pickItem(stage: Stage, wanted: string): Promise<void> {
  const list = (): ViewNode => listOn(stage, "item");
  const { rows } = stage.screen;
  const isMissing = (): boolean => !rows.knows(wanted, itemsOf(list()));
  const pager = new Pager();
  for (let pages = 0, isGrowing = true; isGrowing && pages < MAX_PAGES && isMissing(); pages++) {
    await stage.act(() => (isGrowing = pager.fill(list(), Infinity)));
    isGrowing &&= !stage.isStillLoading;
  }

  const find = (): Sighting => {
    try {
      return rows.choose("item", wanted, itemsOf(list()));
    } catch (error) {
      throw new Error(messageOf(error) + (isMissing() ? whatIsUnseen(stage, list()) : ""));
    }
  };
  // Selecting can change or replace the list, and an action must never land on another item.
  for (let attempt = 0; attempt < 2; attempt++) {
    const item = find();
    await moveTo(stage, item);
    stage.screen.implied = rows.follow(item);
    if (stage.screen.implied) return;
  }
  throw new Error(`The list changes whenever "${wanted}" is selected, so it could not be selected.`);
}

/** Selects the row that an action alone is meant for, if others have come before it. */
export async function returnToImplied(stage: Stage): Promise<void> {
  const { view } = stage;
  const row = impliedRow(stage);
  if (!row || !isList(view) || view.props.selectedItemId || row === selectionOf(view)) return;
  if (itemsOf(view).includes(row)) await moveTo(stage, row);
}

/** Throws unless this is the row that the client means. */
export function checkImplied(stage: Stage, row: Sighting): void {
  if (stage.screen.implied === undefined) {
    if (stage.ending !== "overdue") return;
    throw new Error('The list is still loading, so no action ran on its first item. Name the "item" with the action.');
  }
  if (impliedRow(stage) === row) return;
  throw new Error(
    'The selection has moved to another item, or its item is gone or has become another, so no action ran. Name the "item" with the action.',
  );
}

export function listOn({ view }: Stage, part: string): ViewNode {
  if (isList(view)) return view;
  const fields = view?.type === "Form" ? fieldsOf(view).map(({ id }) => id) : [];
  const hint = fields.length > 0 ? ` Its fields take "values": ${fields.join(", ")}.` : "";
  throw new Error(`"${part}" needs a list or a grid, and the view is ${view ? `a ${view.type}` : "empty"}.${hint}`);
}

function impliedRow({ screen: { rows, implied } }: Stage): Sighting | undefined {
  const row = implied ? rows.follow(implied) : undefined;
  return row && implied && isSameTitle(row.title, implied.title) ? row : undefined;
}

function moveTo(stage: Stage, item: Sighting): Promise<void> {
  select(listOn(stage, "item"), item, stage.screen.rows);
  return stage.act(() => {});
}

function whatIsUnseen(stage: Stage, list: ViewNode): string {
  if (stage.isStillLoading) return " The list is still loading.";
  if (hasMorePages(list)) return ' The list has more pages: narrow it with "search", or go on with "offset".';
  if (searchTextOf(list)) return ' These are the matches of the present "search".';
  return list.props.onSearchTextChange ? ' The command may show more when it is given a "search".' : "";
}
