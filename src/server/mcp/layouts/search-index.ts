import MiniSearch, { type SearchResult } from "minisearch";
import { parameterLines } from "../../../core/catalog/documentation";
import { type Entry, type Extension, isTool } from "../../../core/catalog/extension";
import { portableSchema } from "../../../core/catalog/portable-schema";
import { type Target, targetsOf } from "./layout";
import { isQuestion, meaningOf, termsIn } from "./search-words";

interface Index {
  entries: Entry[];
  words: MiniSearch;
}

interface Scored extends Target {
  score: number;
  /** The query names its extension. */
  isNamed: boolean;
}

const MAX_QUERY_LENGTH = 300;

/** Of a reply's eight. The others are open to all, since an app may be named as a job's object: "quit Notion". */
const NAMED_PLACES = 6;

const FIELD_WEIGHTS = { name: 3, extension: 2, description: 1.5, parameters: 0.8, about: 0.8 };
const WEIGHTS = {
  synonym: 0.7,
  /** A word that nothing has may be misspelt, but is more often a name. */
  slip: 0.4,
  /** Within a named app, its name tells little. */
  ownName: 0.3,
  /** Tools were made for models, and take fewer calls than commands. */
  command: 0.5,
  /** How much of its extension's best score a tool gets: a job often takes a tool that the request does not name. */
  sibling: 0.35,
  /** Each further result from one extension counts less, so that a wrong guess at the app does not fill the reply. */
  repeat: 0.8,
};

/** The catalog gives the same array until something changes. */
const indexes = new WeakMap<Extension[], Index>();

/** What fits the query, best first. The extensions that it names take the first places. */
export function rank(exposed: Extension[], fullQuery: string, only?: Extension): Target[] {
  const index = indexes.get(exposed) ?? buildIndex(exposed);
  indexes.set(exposed, index);
  const query = fullQuery.slice(0, MAX_QUERY_LENGTH);
  const named = new Set((only ? [only] : exposed.filter((one) => isNamedIn(query, one))).map(({ name }) => name));

  const matches = matchesFor(index, query);
  const ranked = exposed.flatMap((extension) => {
    const isNamed = named.has(extension.name);
    if (only && !isNamed) return [];
    const ownName = isNamed ? termsIn(`${extension.name} ${extension.title}`) : [];
    const own = targetsOf(extension).map((one) => ({
      ...one,
      isNamed,
      score: scoreOf(matches.get(one.entry), ownName),
    }));
    return rankWithin(own);
  });
  ranked.sort((a, b) => b.score - a.score);
  const first = ranked.filter(({ isNamed }) => isNamed).slice(0, NAMED_PLACES);
  return [...first, ...ranked.filter((one) => !first.includes(one))];
}

function rankWithin(own: Scored[]): Scored[] {
  const best = Math.max(0, ...own.filter(({ entry }) => isTool(entry)).map(({ score }) => score));
  const weigh = ({ entry, score }: Scored): number =>
    isTool(entry) ? score + WEIGHTS.sibling * best : WEIGHTS.command * score;
  return own
    .map((one) => ({ ...one, score: weigh(one) }))
    .filter(({ score, isNamed }) => isNamed || score > 0)
    .sort((a, b) => b.score - a.score)
    .map((one, place) => ({ ...one, score: one.score * WEIGHTS.repeat ** place }));
}

/** To have more of the query's words counts for more than to have one of them often. */
function scoreOf(byTerm: Map<string, number> = new Map(), ownName: string[]): number {
  const scores = [...byTerm].map(([term, score]) => (ownName.includes(term) ? WEIGHTS.ownName * score : score));
  return scores.reduce((sum, score) => sum + score, 0) * Math.sqrt(byTerm.size);
}

/** How well each entry matches each of the query's terms: as it is, by a synonym, or as a slip. */
function matchesFor({ entries, words }: Index, query: string): Map<Entry | undefined, Map<string, number>> {
  const matches = new Map<Entry | undefined, Map<string, number>>();
  const terms = new Set(termsIn(query));
  const meanings = new Set<string | undefined>();
  for (const term of [...terms, ...(isQuestion(query) ? ["get"] : [])]) {
    const add = (found: SearchResult[], weight: number): void => {
      for (const { id, score } of found) {
        const byTerm = matches.get(entries[id]) ?? new Map<string, number>();
        matches.set(entries[id], byTerm.set(term, (byTerm.get(term) ?? 0) + weight * score));
      }
    };
    const meaning = meaningOf(term);
    if (meaning && !meanings.has(meaning)) add(words.search(meaning), WEIGHTS.synonym);
    meanings.add(meaning);
    if (!terms.has(term)) continue;

    const found = words.search(term, { prefix: term.length > 3 });
    add(found, meaning ? 1 - WEIGHTS.synonym : 1);
    // Two swapped letters count as two edits.
    if (found.length === 0) add(words.search(term, { fuzzy: term.length > 3 && 2, prefix: true }), WEIGHTS.slip);
  }
  return matches;
}

function isNamedIn(query: string, { name, title }: Extension): boolean {
  const spaced = (text: string): string =>
    ` ${text
      .toLowerCase()
      .split(/[^\p{L}\p{N}]+/u)
      .join(" ")
      .trim()} `;
  return [name, title].some((words) => words.trim() && spaced(query).includes(spaced(words)));
}

function buildIndex(exposed: Extension[]): Index {
  const targets = exposed.flatMap(targetsOf);
  const words = new MiniSearch({
    fields: Object.keys(FIELD_WEIGHTS),
    tokenize: termsIn,
    processTerm: (term) => [term, meaningOf(term) ?? []].flat(),
    searchOptions: { boost: FIELD_WEIGHTS, tokenize: (term) => [term], processTerm: (term) => term },
  });
  words.addAll(
    targets.map(({ extension, entry }, id) => {
      const schema = portableSchema(entry.schema);
      return {
        id,
        name: `${entry.name} ${entry.title}`,
        extension: `${extension.name} ${extension.title}`,
        description: `${entry.description} ${entry.instructions}`,
        parameters: parameterLines(isTool(entry) ? schema : (schema.properties.arguments ?? {}), "").join(" "),
        about: `${extension.description} ${extension.instructions}`,
      };
    }),
  );
  return { entries: targets.map(({ entry }) => entry), words };
}
