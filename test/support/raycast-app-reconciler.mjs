// Raycast runs a development extension under StrictMode. React repeats effects only if that is at the very root.
import { createElement, StrictMode } from "react";
import Reconciler from "react-reconciler";

export default function StrictReconciler(hostConfig) {
  const reconciler = Reconciler(hostConfig);
  const updateContainer = (element, ...rest) =>
    reconciler.updateContainer(createElement(StrictMode, null, element), ...rest);
  return { ...reconciler, updateContainer };
}
