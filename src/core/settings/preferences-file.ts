import { type Document, editDocument, type Flaw, flawAt, readDocument } from "./config-file";
import { isAnnotation, type Member, membersOf, quoted } from "./members";
import type { Paths } from "./paths";
import { fold, matchExtension, type Named } from "./spelling";

export type PreferenceValues = ReadonlyMap<string, unknown>;

/** Members of the file that are, or may be, meant for one extension. */
export interface Section {
  /** Absent for a value that stands outside any extension. */
  extension?: string;
  /** Its values then reach no tool: they may be another extension's secrets. */
  isGuess: boolean;
  owner: Member;
  members: Member[];
}

/** preferences.json, divided among the installed extensions. What its keys mean takes a manifest to tell. */
export interface PreferencesFile {
  document: Document;
  sections: Section[];
  flaws: Flaw[];
}

export const NO_PREFERENCES: PreferencesFile = { document: { file: "", text: "" }, sections: [], flaws: [] };

export function readPreferencesFile(paths: Paths, installed: Named[]): PreferencesFile {
  return divide(readDocument(paths.preferences), installed);
}

/** Leaves the file readable by its owner only. */
export function editPreferencesFile(paths: Paths, installed: Named[], edit: (file: PreferencesFile) => Document): void {
  editDocument(paths.preferences, (document) => edit(divide(document, installed)), 0o600);
}

export function sectionsFor({ sections }: PreferencesFile, name: string): Section[] {
  return sections.filter(({ extension }) => (extension ?? name) === name);
}

export function divide(document: Document, installed: Named[]): PreferencesFile {
  const flaws: Flaw[] = [];
  const read = (owner: Member): Section[] => {
    const { key, value, node } = owner;
    if (isAnnotation(owner) || value.type === "null") return [];
    const isObject = value.type === "object";
    // "mail.token": "…"
    const [, prefix, name] = (!isObject && /^(.+)[./:](.+)$/.exec(key)) || [];
    const { found, isGuess } = matchExtension(prefix ?? key.replace(/^[\w-]+\//, ""), installed);
    if (isObject && isGuess && /^(extensions?|preferences)$/.test(fold(key))) {
      flaws.push(
        flawAt(document, node, `${quoted(key)} is not needed. Each extension belongs at the top of the file.`),
      );
      return membersOf(value).flatMap(read);
    }
    if (found.length === 0) return isObject ? [] : [{ isGuess: true, owner, members: [owner] }];

    const members = name ? [{ ...owner, key: name }] : membersOf(value);
    const meant = found[0]?.name;
    if (!isGuess && key !== meant && members.length > 0) {
      const form = name ? `"${meant}": { ${quoted(name)}: … }` : `"${meant}"`;
      flaws.push(flawAt(document, node, `${quoted(key)} is read as ${form}.`));
    }
    return found.map((extension) => ({ extension: extension.name, isGuess, owner, members }));
  };
  return { document, sections: membersOf(document.root).flatMap(read), flaws };
}
