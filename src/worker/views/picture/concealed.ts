import { isObject } from "../../../core/util/json";
import { Secrets } from "../../../core/util/secrets";
import type { Run } from "../../shim/run";
import { actionsOf, type Choice } from "../render/actions";
import { textOf, type ViewNode } from "../render/tree";

/** Not every extension marks a secret as concealed, and one look at a list must not hand over all of them. */
export const SECRET_TITLE =
  /\b(pass(word|phrase|code)|secret|token|(api|private|access|license) key|t?otp|2fa|cv[cv]|pin|(card|security) (number|code))\b(?! (url|link|name|id|address))/i;

/** Keeps what these items' or views' actions conceal out of all that the bridge passes on. */
export function conceal(run: Run, owners: (ViewNode | undefined)[]): void {
  for (const owner of owners) if (owner?.children.length) concealedIn(owner).forEach((secret) => run.conceal(secret));
}

/** The targets of an item's or a view's actions that a picture calls concealed. */
export function concealedIn(owner: ViewNode, choices = actionsOf(owner)): string[] {
  const secrets = new Secrets();
  secrets.add(...choices.filter(isSecret).map(targetOf));
  const shown = shownBy(owner);
  // A password is often concealed where it is copied, and not where it is pasted.
  return choices
    .flatMap((choice) => targetOf(choice) ?? [])
    .filter((target) => !shown.has(target) && secrets.within(target).length > 0);
}

/** What an action would copy, paste, open or show in Finder. */
export function targetOf({ node }: Choice): string | undefined {
  return wordsOf(node.props.actsOn);
}

/** A target that is all of the title or the Markdown is on show anyway. */
export function shownBy({ props }: ViewNode): Set<string | undefined> {
  return new Set([props.title, props.markdown].map(textOf));
}

function wordsOf(subject: unknown): string | undefined {
  if (subject instanceof URL || Buffer.isBuffer(subject)) return String(subject);
  return isObject(subject) ? wordsOf(subject.text ?? subject.file ?? subject.html) : textOf(subject);
}

function isSecret({ node: { props }, title }: Choice): boolean {
  return Boolean(props.concealed || props.transient) || ("content" in props && SECRET_TITLE.test(title));
}
