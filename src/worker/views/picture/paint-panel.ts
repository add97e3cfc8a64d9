import { unlessEmpty } from "../../../core/messages/full-picture";
import type { Panel } from "../../../core/messages/picture";
import { clip } from "../../../core/util/text";
import type { Choice } from "../render/actions";
import { withoutInlineData } from "../render/inline-data";
import type { ViewNode } from "../render/tree";
import { concealedIn, shownBy, targetOf } from "./concealed";
import type { Canvas } from "./paint";

const CONCEALED = "(concealed)";
const MAX_LENGTH = { selected: 20_000, other: 200 };
const PAGE_LENGTH = 8000;

/** The actions, with what those that copy, paste, open or show in Finder would act on. */
export function paintPanel(owner: ViewNode, choices: Choice[], isSelected: boolean, { run }: Canvas): Panel {
  const concealed = concealedIn(owner, choices);
  const said = shownBy(owner);
  const show = (target: string | undefined): string | undefined => {
    if (!target || said.has(target)) return undefined;
    if (concealed.includes(target)) return isSelected ? CONCEALED : undefined;
    if (!isSelected) said.add(target);
    // Clipping comes last, or it could leave the start of a secret.
    return clip(run.secrets.redact(withoutInlineData(target)), isSelected ? MAX_LENGTH.selected : MAX_LENGTH.other);
  };

  const folds = new Set(choices.filter(({ folded }) => folded).map(({ node }) => node));
  const listed = choices.filter(({ parents }) => !parents.some((parent) => folds.has(parent)));
  const nameOf = ({ id, title }: Choice): string => id ?? title;
  return {
    actions: unlessEmpty(
      listed.flatMap((choice) => (choice.folded ? [] : { name: nameOf(choice), target: show(targetOf(choice)) })),
    ),
    submenus: unlessEmpty(listed.flatMap((one) => (one.folded ? { name: nameOf(one), entries: one.folded } : []))),
  };
}

/** Where a page's unselected items have long targets in all, cuts each one's down to the first. True if it did. */
export function thinTargets(items: Panel[]): boolean {
  const all = items.map(({ actions = [] }) => actions.filter(({ target }) => target));
  const length = all.flat().reduce((sum, { name, target = "" }) => sum + name.length + target.length, 0);
  if (all.every(({ length }) => length < 2) || length <= PAGE_LENGTH) return false;
  for (const action of all.flatMap((actions) => actions.slice(1))) action.target = undefined;
  return true;
}
