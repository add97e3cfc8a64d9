import { createContext, type ReactNode } from "react";
import Reconciler, { type Fiber } from "react-reconciler";
import { ConcurrentRoot, DefaultEventPriority, DiscreteEventPriority } from "react-reconciler/constants";
import type { JsonObject } from "../../../core/util/json";
import { noteUpdate } from "../../activity/lineage";
import { reset } from "./fields";
import type { ViewNode } from "./tree";

export interface Root extends ViewNode {
  onCommit(): void;
}

/** A node as one render left it. React copies these instead of changing them. */
interface Version {
  node: ViewNode & { shown?: Version };
  props: JsonObject;
  children: Version[];
  isHidden?: boolean;
}

const nothing = (): void => {};
const never = (): boolean => false;
const hide = (version: Version): Version => ({ ...version, isHidden: true });
let updatePriority = 0;
/** React's work that is put off, and how long a chain of renders must be for its update to wait. */
let hold: { renders: number; tasks: (() => void)[] } | undefined;

// Persistent mode, since in the other React takes quadratic time to insert many items into a list that is on show.
const reconciler = Reconciler({
  rendererPackageName: "raybridge",
  rendererVersion: "1",
  supportsMutation: false,
  supportsPersistence: true,
  supportsHydration: false,
  supportsMicrotasks: true,
  isPrimaryRenderer: true,

  createInstance: (type: string, props: JsonObject, _root: Root, _context: object, fiber: Fiber) =>
    create(type, props, keyOf(fiber)),
  createTextInstance: () => create("Text", {}),
  appendInitialChild: (parent: Version, child: Version) => void parent.children.push(child),
  cloneInstance: (
    { node, children }: Version,
    _type: string,
    _old: JsonObject,
    props: JsonObject,
    keeps: boolean,
  ): Version => ({
    node,
    props,
    children: keeps ? children : [],
  }),
  cloneHiddenInstance: hide,
  cloneHiddenTextInstance: hide,
  createContainerChildSet: (): Version[] => [],
  appendChildToContainerChildSet: (children: Version[], child: Version) => void children.push(child),
  finalizeContainerChildren: nothing,
  replaceContainerChildren: (root: Root, children: Version[]) => void (root.children = publish(children)),
  resetAfterCommit: (root: Root) => root.onCommit(),
  // What a `ref` on a form field gives.
  getPublicInstance: ({ node }: Version) => ({ focus: nothing, reset: () => reset(node) }),

  scheduleMicrotask: (task: () => void) => (hold ? hold.tasks.push(task) : queueMicrotask(task)),
  scheduleTimeout: (callback: () => void, delay?: number) => setTimeout(callback, delay),
  cancelTimeout: clearTimeout,
  noTimeout: -1,
  getCurrentUpdatePriority: () => updatePriority,
  setCurrentUpdatePriority: (priority: number) => void (updatePriority = priority),
  resolveUpdatePriority() {
    if (noteUpdate() < (hold?.renders ?? 0)) releaseRenders();
    return updatePriority || DefaultEventPriority;
  },

  // The rest serves features of the DOM, and React's developer tools.
  afterActiveInstanceBlur: nothing,
  beforeActiveInstanceBlur: nothing,
  bindToConsole: () => nothing,
  detachDeletedInstance: nothing,
  extraDevToolsConfig: null,
  finalizeInitialChildren: never,
  getChildHostContext: (context: object) => context,
  getInstanceFromNode: () => null,
  getInstanceFromScope: () => null,
  getRootHostContext: () => ({}),
  getSuspendedCommitReason: () => null,
  HostTransitionContext: Object(createContext(null)),
  maySuspendCommit: never,
  maySuspendCommitInSyncRender: never,
  maySuspendCommitOnUpdate: never,
  NotPendingTransition: null,
  preloadInstance: () => true,
  prepareForCommit: () => null,
  preparePortalMount: nothing,
  prepareScopeUpdate: nothing,
  requestPostPaintCallback: nothing,
  resetFormInstance: nothing,
  resolveEventTimeStamp: () => -1,
  resolveEventType: () => null,
  shouldAttemptEagerTransition: never,
  shouldSetTextContent: never,
  startSuspendingCommit: nothing,
  suspendInstance: nothing,
  suspendOnActiveViewTransition: nothing,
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

/** Renders no more for a chain of this length, until something else asks for a render. */
export function holdRenders(renders: number): void {
  hold ??= { renders, tasks: [] };
}

export function releaseRenders(): void {
  hold?.tasks.forEach((task) => queueMicrotask(task));
  hold = undefined;
}

/** Runs `handle` as a key press is handled: what it changes is rendered, with its effects, before any other event. */
export function asInput<T>(handle: () => T): T {
  const before = updatePriority;
  updatePriority = DiscreteEventPriority;
  try {
    return handle();
  } finally {
    updatePriority = before;
  }
}

/** React gives a renderer no other way to the key. One that `Children` has made up is only a position. */
function keyOf({ key, return: parent }: Fiber): string | undefined {
  if (key !== null) return /^\.[^$]*$/.test(key) ? undefined : key;
  return parent && typeof parent.type !== "string" ? keyOf(parent) : undefined;
}

function create(type: string, props: JsonObject, key?: string): Version {
  return { node: { type, key, props, children: [] }, props, children: [] };
}

/** Brings the nodes up to date with the versions that React has committed. */
function publish(versions: Version[]): ViewNode[] {
  return versions
    .filter(({ isHidden }) => !isHidden)
    .map((version) => {
      const { node, props, children } = version;
      if (node.shown === version) return node;
      return Object.assign(node, { shown: version, props, children: publish(children) });
    });
}
