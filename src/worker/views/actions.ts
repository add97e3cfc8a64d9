import { type Candidate, numberNamesakes } from "./choose";
import { findAll, textOf, type ViewNode } from "./tree";

export interface Choice extends Candidate {
  node: ViewNode;
  section?: string;
}

export const PATH_SEPARATOR = " > ";

/** The entries of an action panel or a menu, flattened. One in a submenu is titled with its path. */
export function choicesOf(panel: ViewNode | undefined): Choice[] {
  return numberNamesakes(collect(panel, ""));
}

function collect(parent: ViewNode | undefined, prefix: string, section?: string): Choice[] {
  return findAll(parent, "Section", "Submenu", "Action", "MenuItem").flatMap((node) => {
    const alias = textOf(node.props.title);
    if (node.type === "Section") return collect(node, prefix, alias);

    const own = { node, section, alias, title: prefix + (alias ?? "") };
    if (node.type !== "Submenu") return [own, ...collect(node, prefix, section)];
    // A submenu that fills itself when it opens is listed, so that it can be opened.
    const inner = collect(node, own.title + PATH_SEPARATOR, section);
    return inner.length > 0 ? inner : [own];
  });
}
