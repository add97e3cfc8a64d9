import { Roster } from "../names/roster";
import type { Sighting } from "../names/sighting";
import { actionsOf, type Choice, choicesOf, toastChoicesOf } from "./actions";
import { valueOf } from "./fields";
import { allItemsOf, hasMorePages, isList, searchTextOf } from "./list";
import { slotOf, type ViewNode } from "./tree";

/** Some choices, with the roster that has named them. */
export interface Offer {
  roster: Roster;
  choices: Choice[];
}

/** What the client calls the things on one screen of the stack. It outlasts the nodes that show them. */
export class Screen {
  /** A list's items, or a menu's entries. */
  readonly rows: Roster;
  /** The row that an action alone is meant for. It is `null` if the client saw none, and unset if it could not know. */
  implied?: Sighting | null;
  /** An earlier call has shown its form as still loading, or has refused to submit it for that. */
  wasLeftLoading?: "shown" | "refused";
  readonly #actions: Roster;
  #menu?: { children: ViewNode[]; entries: Choice[] };

  constructor(private readonly wordsFor: (text: string) => string) {
    this.rows = new Roster(wordsFor);
    this.#actions = new Roster(wordsFor);
  }

  /** Takes in its view, which has come to rest or has been waited for long enough. */
  review(view: ViewNode | undefined, isLoading: boolean): void {
    if (view?.type === "Menu") return this.rows.review(this.entriesOf(view), { isLoading });
    if (!isList(view)) return this.rows.review([], { isLoading: true });
    const dropdown = slotOf(view, "searchBarAccessory");
    const scope = JSON.stringify([searchTextOf(view), dropdown && String(valueOf(dropdown))]);
    this.rows.review(allItemsOf(view), { scope, isLoading, hasMorePages: hasMorePages(view) });
  }

  /** The client asks for other rows. */
  release(): void {
    this.rows.release();
    this.implied = undefined;
  }

  entriesOf(menu: ViewNode): Choice[] {
    if (this.#menu?.children !== menu.children) this.#menu = { children: menu.children, entries: choicesOf(menu) };
    return this.#menu.entries;
  }

  actionsOfRow(row: Sighting): Offer {
    return offer(this.rows.actionsOf(row), actionsOf(row.node));
  }

  /** Those of the view itself, after those of what stands in for a list's rows. */
  actionsOfView(...owners: (ViewNode | undefined)[]): Offer {
    return offer(
      this.#actions,
      owners.flatMap((owner) => (owner ? actionsOf(owner) : [])),
    );
  }

  actionsOfToast(toast: unknown): Offer {
    return offer(new Roster(this.wordsFor), toastChoicesOf(toast));
  }
}

function offer(roster: Roster, choices: Choice[]): Offer {
  roster.review(choices);
  roster.name();
  roster.tell();
  return { roster, choices };
}
