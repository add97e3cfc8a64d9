import type { Panel, PanelAction } from "../../../core/messages/picture";
import { isObject } from "../../../core/util/json";
import { clip } from "../../../core/util/text";
import type { Choice } from "../render/actions";
import { withoutInlineData } from "./gallery";
import { textOf, type ViewNode } from "../render/tree";

const CONCEALED = "(concealed)";
const MAX_LENGTH = { selected: 20_000, other: 200 };
const PAGE_LENGTH = 8000;
/** Not every extension marks a secret as concealed, and one look at a list must not hand over all of them. */
const SECRET_TITLE =
  /\b(pass(word|phrase|code)|secret|token|(api|private|access|license) key|t?otp|2fa|cv[cv]|pin|(card|security) (number|code))\b(?! (url|link|name|id|address))/i;

/** The actions, with what those that copy, paste, open or show in Finder would act on. */
export function withTargets(owner: ViewNode, choices: Choice[], isSelected: boolean): PanelAction[] {
  const secrets = choices.filter(isSecret).flatMap(({ node }) => targetOf(node.props.actsOn) ?? []);
  const said = new Set([owner.props.title, owner.props.markdown].map(textOf));
  const show = (target: string | undefined): string | undefined => {
    if (!target || said.has(target)) return undefined;
    if (!isSelected) said.add(target);
    // A password is often concealed where it is copied, and not where it is pasted.
    if (secrets.some((secret) => target === secret || (secret.length > 3 && target.includes(secret))))
      return isSelected ? CONCEALED : undefined;
    return clip(withoutInlineData(target), isSelected ? MAX_LENGTH.selected : MAX_LENGTH.other);
  };
  return choices.map(({ id, title, node }) => ({ name: id ?? title, target: show(targetOf(node.props.actsOn)) }));
}

/** Where a page's unselected items have long targets in all, cuts each one's down to the first. True if it did. */
export function thinTargets(items: Panel[]): boolean {
  const all = items.map(({ actions = [] }) => actions.filter(({ target }) => target));
  const length = all.flat().reduce((sum, { name, target = "" }) => sum + name.length + target.length, 0);
  if (all.every(({ length }) => length < 2) || length <= PAGE_LENGTH) return false;
  for (const action of all.flatMap((actions) => actions.slice(1))) action.target = undefined;
  return true;
}

function targetOf(subject: unknown): string | undefined {
  if (subject instanceof URL || Buffer.isBuffer(subject)) return String(subject);
  return isObject(subject) ? targetOf(subject.text ?? subject.file ?? subject.html) : textOf(subject);
}

function isSecret({ node: { props }, title }: Choice): boolean {
  return Boolean(props.concealed || props.transient) || ("content" in props && SECRET_TITLE.test(title));
}
