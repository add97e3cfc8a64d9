import type { FixedLayout } from "../../core/util/product";

/** How one connection sees tools and results. */
export interface Presentation {
  layout: FixedLayout;
  /** The layout is RayBridge's choice. */
  isAuto: boolean;
  isBrief: boolean;
  /** The name that the client gives itself. */
  program?: string;
}
