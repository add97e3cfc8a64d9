/** Holds names and states, and never a value, an address or a tool's own words. */
export interface Finding {
  subject: string;
  level: "ok" | "warning" | "problem";
  message: string;
  fix?: string;
  /** How something that is in order could be better. */
  offer?: string;
  /** It works, but a model can use it unasked, so it gets no tick. */
  isUnasked?: boolean;
  group?: Group;
}

/** The report shows several findings of one level, and with one `title`, as one. */
export interface Group {
  title: string;
  /** What stands for this finding among the others. Without it, they are only counted. */
  item?: string;
  fix?: string;
  offer?: string;
}

export function ok(subject: string, message: string): Finding {
  return { subject, level: "ok", message };
}

export function warning(subject: string, message: string, fix: string): Finding {
  return { subject, level: "warning", message, fix };
}

export function problem(subject: string, message: string, fix: string): Finding {
  return { subject, level: "problem", message, fix };
}
