import type { Panel } from "../../../core/messages/picture";
import { LIMITS } from "../../../core/util/limits";
import { type Choice, choicesOf } from "../render/actions";
import { matchesOf } from "../names/choose";
import { findAll, textOf, type ViewNode } from "../render/tree";

interface Fold {
  node: ViewNode;
  title: string;
  entries: Choice[];
}

const unfolded = new WeakSet<ViewNode>();

/** A panel's actions as a picture lists them. A long submenu, such as an icon picker, is given by its title alone. */
export function foldedChoicesOf(panel: ViewNode | undefined): { choices: Choice[]; folded?: Panel["submenus"] } {
  const choices = choicesOf(panel);
  const folds = choices.length > LIMITS.submenuEntries ? foldsOf(panel) : [];
  if (folds.length === 0) return { choices };

  const hidden = new Set(folds.flatMap(({ node, entries }) => [node, ...entries.map((entry) => entry.node)]));
  return {
    choices: choices.filter(({ node }) => !hidden.has(node)),
    folded: folds.map(({ title, entries }) => ({ name: title, entries: entries.length })),
  };
}

/** Has pictures list the long submenu of that name in full, and says whether there is one. */
export function unfold(panel: ViewNode | undefined, wanted: string): boolean {
  const folds = matchesOf(wanted, foldsOf(panel));
  if (folds.length === 0 || matchesOf(wanted, choicesOf(panel)).length > 0) return false;
  folds.forEach(({ node }) => unfolded.add(node));
  return true;
}

function foldsOf(panel: ViewNode | undefined): Fold[] {
  return findAll(panel, "Submenu")
    .filter((node) => !unfolded.has(node) && !node.props.onOpen)
    .map((node) => ({ node, title: textOf(node.props.title) ?? "", entries: choicesOf(node) }))
    .filter(({ title, entries }) => title && entries.length > LIMITS.submenuEntries);
}
