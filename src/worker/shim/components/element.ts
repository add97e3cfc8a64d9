import { createElement, type FunctionComponent, type ReactNode, useState } from "react";

type Props = Record<string, ReactNode>;

/** The props in which Raycast's components take further elements. */
const SLOTS = ["actions", "detail", "metadata", "searchBarAccessory", "alternate"];

/** A component that leaves a node of this type in the rendered tree, with its slots rendered as child nodes. */
export function element(type: string): FunctionComponent<Props> {
  return (props) => createElement(type, props, props.children, ...SLOTS.map((name) => slot(name, props[name])));
}

/** An item of a list or grid. As in Raycast, its actions and detail are rendered only once they are looked at. */
export function Item(props: Props): ReactNode {
  const [revealed, reveal] = useState<"nothing" | "actions" | "all">("nothing");
  return createElement(
    "Item",
    { ...props, given: props, revealed, reveal },
    revealed !== "nothing" && slot("actions", props.actions),
    revealed === "all" && slot("detail", props.detail),
  );
}

function slot(name: string, content: ReactNode): ReactNode {
  return content ? createElement(name, null, content) : null;
}
