import { isObject } from "../../../core/util/json";
import { type Candidate, numberNamesakes } from "../names/choose";
import { findAll, fire, textOf, type ViewNode } from "./tree";

export interface Choice extends Candidate {
  node: ViewNode;
  section?: string;
}

export const PATH_SEPARATOR = " > ";

/** `@raycast/utils` puts these on every failure toast, for the extension's developer. */
const DEVELOPER_ACTIONS = ["Copy Logs", "Report Error"];

/** The entries of an action panel or a menu, flattened. One in a submenu is titled with its path. */
export function choicesOf(panel: ViewNode | undefined): Choice[] {
  // A submenu that fills itself when it opens is listed, so that it can be opened.
  const isListed = ({ node }: Choice): boolean =>
    node.type !== "Submenu" || findAll(node, "Action", "MenuItem", "Submenu").length === 0 || isUnopened(node);
  return numberNamesakes(collect(panel, "").filter(isListed));
}

/** The submenus that lie on the way to the action with this path, outermost first. */
export function submenusTo(path: string, panel: ViewNode | undefined): Choice[] {
  return collect(panel, "").filter(
    ({ node, title }) => node.type === "Submenu" && path.toLowerCase().startsWith(title.toLowerCase() + PATH_SEPARATOR),
  );
}

export function toastChoicesOf(toast: unknown): Choice[] {
  if (!isObject(toast)) return [];
  return [toast.primaryAction, toast.secondaryAction].filter(isObject).flatMap((props) => {
    const alias = textOf(props.title);
    if (!alias || DEVELOPER_ACTIONS.includes(alias)) return [];
    const perform = (): unknown => fire({ type: "Action", props, children: [] }, "onAction", toast);
    return {
      title: `Toast${PATH_SEPARATOR}${alias}`,
      alias,
      node: { type: "Action", props: { perform }, children: [] },
    };
  });
}

function isUnopened({ props, value }: ViewNode): boolean {
  return Boolean(props.onOpen) && !value;
}

function collect(parent: ViewNode | undefined, prefix: string, section?: string): Choice[] {
  return findAll(parent, "Section", "Submenu", "Action", "MenuItem").flatMap((node) => {
    const alias = textOf(node.props.title);
    if (node.type === "Section") return collect(node, prefix, alias);

    const own = { node, section, alias, title: prefix + (alias ?? "") };
    return [own, ...collect(node, node.type === "Submenu" ? own.title + PATH_SEPARATOR : prefix, section)];
  });
}
