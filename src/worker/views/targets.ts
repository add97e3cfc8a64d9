import { isObject, type JsonObject } from "../../core/util/json";
import { clip } from "../../core/util/text";
import type { Choice } from "./actions";
import { withoutInlineData } from "./gallery";
import { textOf, type ViewNode } from "./tree";

const CONCEALED = "(concealed)";
const MAX_LENGTH = { selected: 20_000, other: 200 };
const PAGE_LENGTH = 8000;
const THINNED = 'Unselected items show only their first target. To see all of an item\'s, select it with "item".';
/** Not every extension marks a secret as concealed, and one look at a list must not hand over all of them. */
const SECRET_TITLE =
  /\b(pass(word|phrase|code)|secret|token|(api|private|access|license) key|t?otp|2fa|cv[cv]|pin|(card|security) (number|code))\b(?! (url|link|name|id|address))/i;

/** What the Copy, Paste, Open and Show in Finder actions would act on, by action. */
export function targetsOf(owner: ViewNode, choices: Choice[], isSelected: boolean): JsonObject | undefined {
  const found = choices.flatMap((choice) => {
    const target = targetOf(choice.node.props.actsOn);
    return target ? { ...choice, target } : [];
  });
  const secrets = found.filter(isSecret).map(({ target }) => target);
  const said = new Set([owner.props.title, owner.props.markdown].map(textOf));

  const entries = found.flatMap(({ id, title, target }) => {
    if (said.has(target)) return [];
    if (!isSelected) said.add(target);
    // A password is often concealed where it is copied, and not where it is pasted.
    if (secrets.some((secret) => target === secret || (secret.length > 3 && target.includes(secret)))) {
      return isSelected ? [[id ?? title, CONCEALED]] : [];
    }
    return [[id ?? title, clip(withoutInlineData(target), isSelected ? MAX_LENGTH.selected : MAX_LENGTH.other)]];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Where a page's unselected items have long targets in all, cuts each one's down to the first, and says so. */
export function thinTargets(items: JsonObject[]): string | undefined {
  const all = items.map(({ targets }) => (isObject(targets) ? Object.entries(targets) : []));
  if (all.every(({ length }) => length < 2) || all.flat(2).join("").length <= PAGE_LENGTH) return undefined;
  items.forEach((item, index) => (item.targets &&= Object.fromEntries(all[index]?.slice(0, 1) ?? [])));
  return THINNED;
}

function targetOf(subject: unknown): string | undefined {
  if (subject instanceof URL || Buffer.isBuffer(subject)) return String(subject);
  return isObject(subject) ? targetOf(subject.text ?? subject.file ?? subject.html) : textOf(subject);
}

function isSecret({ node: { props }, title }: Choice): boolean {
  return Boolean(props.concealed || props.transient) || ("content" in props && SECRET_TITLE.test(title));
}
