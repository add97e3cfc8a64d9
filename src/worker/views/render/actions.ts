import { isObject } from "../../../core/util/json";
import { LIMITS } from "../../../core/util/limits";
import type { Sighting } from "../names/sighting";
import { findAll, fire, slotOf, textOf, type ViewNode } from "./tree";

/** An action, a submenu or a menu's entry. One in a submenu is titled with its path. */
export interface Choice extends Sighting {
  /** The submenus that it lies in, outermost first. */
  parents: ViewNode[];
  /** How many entries it has, if it is a submenu that is too long to list unasked, such as an icon picker. */
  folded?: number;
}

export const PATH_SEPARATOR = " > ";

/** `@raycast/utils` puts these on every failure toast, for the extension's developer. */
const DEVELOPER_ACTIONS = ["Copy Logs", "Report Error"];

/** The entries of an action panel or a menu, flattened. */
export function choicesOf(panel: ViewNode | undefined): Choice[] {
  return entriesOf(panel).filter(({ node }) => node.type !== "Section" && isListed(node));
}

/** All that can be run on an item or a view: its panel's actions, and the tags in its metadata. */
export function actionsOf(owner: ViewNode): Choice[] {
  const actions = entriesOf(slotOf(owner, "actions")).flatMap((choice) => {
    const { node } = choice;
    const length = node.type === "Submenu" && !node.props.onOpen && !node.value ? choicesOf(node).length : 0;
    if (choice.title && length > LIMITS.submenuEntries) return { ...choice, folded: length };
    return node.type !== "Section" && isListed(node) ? choice : [];
  });
  return [...actions, ...tagsOf(slotOf(owner, "detail") ?? owner)];
}

/** With every submenu, and with the sections that have only a title. */
export function entriesOf(parent: ViewNode | undefined, within?: Choice, section?: ViewNode): Choice[] {
  const parents = within ? [...within.parents, within.node] : [];
  return findAll(parent, "Section", "Submenu", "Action", "MenuItem").flatMap((node) => {
    const alias = textOf(node.props.title);
    const title = (within ? within.title + PATH_SEPARATOR : "") + (alias ?? "");
    const key = within?.key ? `${within.key} ${node.key ?? alias}` : node.key;
    const own = { node, section, parents, alias, title, key };
    if (node.type !== "Section") return [own, ...entriesOf(node, node.type === "Submenu" ? own : within, section)];
    const entries = entriesOf(node, within, node);
    return entries.length === 0 && alias ? { ...own, section: node } : entries;
  });
}

export function toastChoicesOf(toast: unknown): Choice[] {
  if (!isObject(toast)) return [];
  return [toast.primaryAction, toast.secondaryAction].filter(isObject).flatMap((props) => {
    const alias = textOf(props.title);
    if (!alias || DEVELOPER_ACTIONS.includes(alias)) return [];
    const perform = (): unknown => fire({ type: "Action", props, children: [] }, "onAction", toast);
    const node = { type: "Action", props: { perform }, children: [] };
    return { node, alias, title: `Toast${PATH_SEPARATOR}${alias}`, parents: [] };
  });
}

/** A submenu that fills itself when it opens is listed, so that it can be opened. */
function isListed(node: ViewNode): boolean {
  if (node.type !== "Submenu" || (node.props.onOpen && !node.value)) return true;
  return findAll(node, "Action", "MenuItem", "Submenu").length === 0;
}

function tagsOf(detail: ViewNode): Choice[] {
  return findAll(slotOf(detail, "metadata"), "TagList").flatMap((list) =>
    findAll(list, "Tag").flatMap((tag) => {
      if (!tag.props.onAction) return [];
      const alias = textOf(tag.props.text);
      const node = { ...tag, props: { ...tag.props, perform: () => fire(tag, "onAction") } };
      const title = [textOf(list.props.title) ?? "Tags", alias].join(PATH_SEPARATOR);
      return { node, alias, title, key: tag.key, parents: [] };
    }),
  );
}
