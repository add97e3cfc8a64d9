import { createContext, type ReactNode } from "react";
import Reconciler from "react-reconciler";
import { ConcurrentRoot, DefaultEventPriority } from "react-reconciler/constants";
import type { JsonObject } from "../../core/util/json";
import { fire, type ViewNode } from "./tree";

export interface Root extends ViewNode {
  onCommit(): void;
}

const nothing = (): void => {};
let updatePriority = 0;

const reconciler = Reconciler<
  string,
  JsonObject,
  Root,
  ViewNode,
  ViewNode,
  never,
  never,
  never,
  object,
  object,
  never,
  NodeJS.Timeout,
  -1,
  null
>({
  supportsMutation: true,
  supportsPersistence: false,
  supportsHydration: false,
  supportsMicrotasks: true,
  isPrimaryRenderer: true,

  createInstance: (type, props) => ({ type, props, children: [] }),
  createTextInstance: () => ({ type: "Text", props: {}, children: [] }),
  appendInitialChild: (parent, child) => void parent.children.push(child),
  appendChild: insert,
  appendChildToContainer: insert,
  insertBefore: insert,
  insertInContainerBefore: insert,
  removeChild: remove,
  removeChildFromContainer: remove,
  clearContainer: (root) => void (root.children = []),
  commitUpdate: (node, _type, _before, props) => void (node.props = props),
  commitTextUpdate: nothing,
  hideInstance: (node) => void (node.isHidden = true),
  unhideInstance: (node) => void (node.isHidden = false),
  hideTextInstance: nothing,
  unhideTextInstance: nothing,
  resetAfterCommit: (root) => root.onCommit(),
  // What a `ref` on a form field gives.
  getPublicInstance: (node) => ({ focus: nothing, reset: () => reset(node) }),

  scheduleMicrotask: queueMicrotask,
  scheduleTimeout: setTimeout,
  cancelTimeout: clearTimeout,
  noTimeout: -1,
  getCurrentUpdatePriority: () => updatePriority,
  setCurrentUpdatePriority: (priority) => void (updatePriority = priority),
  resolveUpdatePriority: () => updatePriority || DefaultEventPriority,

  // The rest serves features of the DOM.
  afterActiveInstanceBlur: nothing,
  beforeActiveInstanceBlur: nothing,
  detachDeletedInstance: nothing,
  finalizeInitialChildren: () => false,
  getChildHostContext: (context) => context,
  getInstanceFromNode: () => null,
  getInstanceFromScope: () => null,
  getRootHostContext: () => ({}),
  HostTransitionContext: Object(createContext(null)),
  maySuspendCommit: () => false,
  NotPendingTransition: null,
  preloadInstance: () => true,
  prepareForCommit: () => null,
  preparePortalMount: nothing,
  prepareScopeUpdate: nothing,
  requestPostPaintCallback: nothing,
  resetFormInstance: nothing,
  resolveEventTimeStamp: () => -1,
  resolveEventType: () => null,
  shouldAttemptEagerTransition: () => false,
  shouldSetTextContent: () => false,
  startSuspendingCommit: nothing,
  suspendInstance: nothing,
  trackSchedulerEvent: nothing,
  waitForCommitToBeReady: () => null,
});

/** Gives the function that renders an element into `root`. Rendering `null` unmounts it. */
export function createRenderer(root: Root, onError: (error: unknown) => void): (element: ReactNode) => void {
  const container = reconciler.createContainer(
    root,
    ConcurrentRoot,
    null,
    false,
    null,
    "",
    onError,
    nothing,
    nothing,
    nothing,
    null,
  );
  return (element) => void reconciler.updateContainer(element, container);
}

function insert(parent: ViewNode, child: ViewNode, before?: ViewNode): void {
  remove(parent, child);
  parent.children.splice(before ? parent.children.indexOf(before) : parent.children.length, 0, child);
}

function remove({ children }: ViewNode, child: ViewNode): void {
  const index = children.indexOf(child);
  if (index >= 0) children.splice(index, 1);
}

function reset(field: ViewNode): void {
  field.value = undefined;
  if (field.props.defaultValue !== undefined) fire(field, "onChange", field.props.defaultValue);
}
