/** What a view or menu-bar command shows. It is plain data, and what is absent or empty is left out. */
export type Picture = Frame & Body;

export type Body = ListBody | DetailBody | FormBody | MenuBody | { view: "none" };

export interface Frame extends Panel {
  /** Present while further steps can be taken. */
  handle?: string;
  stillLoading?: true;
  /** The kinds of work that go on in the background. */
  stillRunning?: string[];
  /** The command has closed its window. */
  finished?: true;
  title?: string;
  toastActions?: string[];
  images?: Caption[];
}

/** What can be run on a view or an item. */
export interface Panel {
  actions?: PanelAction[];
  /** Those that are too long to list unasked. */
  submenus?: { name: string; entries: number }[];
}

export interface PanelAction {
  /** What a step calls it. */
  name: string;
  /** What it would copy, paste or open. */
  target?: string;
}

export interface Page {
  total: number;
  shown?: number;
  offset?: number;
  nextOffset?: number;
}

export interface Section<Item> {
  title?: string;
  subtitle?: string;
  items: Item[];
}

export interface ListBody extends Page {
  view: "list" | "grid";
  search?: string;
  searchHint?: string;
  dropdown?: { tooltip?: string; value?: unknown } & Options;
  hasMorePages?: true;
  /** The item that an action alone would go to, unless it is the first on show. */
  selected?: string;
  timeZone?: string;
  /** Unselected items show only their first target. */
  moreTargets?: true;
  sections: Section<Row>[];
  empty?: { title?: string; description?: string } & Panel;
}

export interface Row extends Panel {
  /** What a step calls it. Without one, it goes by its title. */
  id?: string;
  title?: string;
  subtitle?: string;
  icon?: string;
  content?: string;
  accessories?: Badge[];
  file?: string;
  /** Only the selected row has one. */
  detail?: Detail;
}

/** An accessory or a tag. */
export interface Badge {
  text?: string;
  /** Its icon and colour, in words. */
  look?: string;
  tooltip?: string;
}

export interface Detail {
  markdown?: string;
  metadata?: { title?: string; text?: string; target?: string; icon?: string; color?: string; tags?: Badge[] }[];
}

export interface DetailBody extends Detail {
  view: "detail";
}

export interface FormBody {
  view: "form";
  fields: FormField[];
  link?: { text?: string; target?: string };
}

export interface FormField extends Options {
  id?: string;
  type: string;
  title?: string;
  label?: string;
  text?: string;
  placeholder?: string;
  info?: string;
  error?: string;
  value?: unknown;
  localValue?: string;
  min?: string;
  max?: string;
}

export interface Options {
  options?: { value: string; title: string }[];
  /** Given when there are more than those listed. */
  totalOptions?: number;
  /** The command looks for further options when a step gives one that is not listed. */
  searchable?: true;
}

export interface MenuBody extends Page {
  view: "menu";
  icon?: string;
  tooltip?: string;
  sections: Section<MenuEntry>[];
}

export interface MenuEntry {
  id?: string;
  title: string;
  subtitle?: string;
  tooltip?: string;
  icon?: string;
  clickable?: true;
}

/** What became of an inline or local image. `attached` counts the result's images from 1. */
export interface Caption {
  source: string;
  attached?: number;
  svg?: string;
  leftOut?: string;
}

/** A copy with each text rewritten. Whatever JSON cannot hold is left out, and a date becomes text. */
export function mapTexts(picture: Picture, rewrite: (text: string) => string): Picture {
  const isOwnWord = (key: string): boolean => key === "view" || key === "handle" || key === "type";
  return JSON.parse(
    JSON.stringify(picture, (key, value) => (typeof value === "string" && !isOwnWord(key) ? rewrite(value) : value)),
  );
}

/** The picture's own actions, those of its empty view, and those of each row. */
export function panelsOf(picture: Picture): Panel[] {
  if (picture.view !== "list" && picture.view !== "grid") return [picture];
  return [...picture.sections.flatMap(({ items }) => items), picture.empty ?? {}, picture];
}
