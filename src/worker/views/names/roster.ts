import { type Candidate, choose, matchesOf, unknownName } from "./choose";
import { Memory } from "./memory";
import { pair } from "./pairing";
import type { Pair } from "./sides";
import { isOfPanel, isSameTitle, type Print, printsOf, propsOf, type Sighting, tally } from "./sighting";

/** One row, for as long as it can be followed from render to render. */
interface Member {
  id?: string;
  print: Print;
  /** Absent once it is hidden or gone. */
  sighting?: Sighting;
  /** The search that it was last seen under. */
  scope: string;
  actions?: Roster;
  /** Absent until it is shown, or a step means it or a neighbour. */
  memory?: Memory;
}

interface Match {
  sighting: Sighting;
  print: Print;
  member?: Member;
}

type Name = Candidate & { member: Member };

/** How many rows on each side of one show what merely ticks. */
const NEIGHBOURS = 2;

/** Why a row that is missing may be only out of sight. */
export interface Circumstances {
  /** The search text and the dropdown's value. */
  scope?: string;
  isLoading?: boolean;
  hasMorePages?: boolean;
}

/**
 * The names of a list's rows, a panel's actions or a menu's entries. An id is given once and stays with its row. A
 * title means the row that a picture last showed under it.
 */
export class Roster {
  #sightings: Sighting[] = [];
  #present: Member[] = [];
  #hidden = new Set<Member>();
  #scope = "";
  #touched?: Member;
  /** A render that was looked into before its review. */
  #preview?: { sightings: Sighting[]; matches: Match[] };
  readonly #members = new WeakMap<Sighting, Member>();
  readonly #ids = new Map<string, Member>();
  readonly #shown = new Map<string, Name[]>();
  /** Those whose ids the client cannot have seen. */
  readonly #untold = new Set<Member>();

  /** `wordsFor` gives a text as a result would show it. */
  constructor(private readonly wordsFor: (text: string) => string) {}

  /** Takes in a render of a view that is at rest. */
  review(sightings: Sighting[], { scope = "", isLoading = false, hasMorePages = false }: Circumstances = {}): void {
    if (sightings === this.#sightings) return;
    const matches = scope === this.#scope ? this.#previewOf(sightings) : this.#match(sightings, true);
    this.#preview = undefined;
    const present = matches.map(({ sighting, print, member = { print, scope } }) => {
      if (print.traits !== member.print.traits && ![...print.traits.keys()].some(isOfPanel))
        for (const [name, trait] of member.print.traits) if (isOfPanel(name)) print.traits.set(name, trait);
      this.#members.set(sighting, member);
      return Object.assign(member, { sighting, print, scope });
    });
    const staying = new Set<Member>(present);
    const missing = [...this.#present, ...this.#hidden].filter((member) => !staying.has(member));
    for (const member of missing) member.sighting = undefined;
    const isNamed = ({ id, print }: Member): boolean => id !== undefined || this.#shown.has(this.wordsFor(print.title));
    const mayReturn = (member: Member): boolean =>
      member.scope !== scope || isLoading || (hasMorePages && member.print.place >= sightings.length);
    this.#hidden = new Set(missing.filter((one) => one !== this.#touched && isNamed(one) && mayReturn(one)));
    this.#scope = scope;
    this.#sightings = sightings;
    this.#present = present;
  }

  /** What has become of an earlier sighting, in a render that need not have been reviewed. */
  follow(earlier: Sighting, sightings = this.#sightings): Sighting | undefined {
    const member = this.#members.get(earlier);
    if (!member || sightings === this.#sightings) return member?.sighting;
    const unchanged = sightings.find((sighting) => propsOf(sighting) === member.print.props);
    return unchanged ?? this.#previewOf(sightings).find((match) => match.member === member)?.sighting;
  }

  /** Says that an action is about to run on this row, or, without one, that its outcome has been reviewed. */
  touch(sighting?: Sighting): void {
    this.#touched = sighting && this.#members.get(sighting);
    this.#touched?.memory?.touch();
    this.#preview = undefined;
  }

  /** Throws if a row that is about to be acted on looks as it did, but has another record. */
  confirm(sighting: Sighting): void {
    const member = this.#members.get(sighting);
    if (!member) return;
    const { place } = member.print;
    const near = this.#present.slice(Math.max(0, place - NEIGHBOURS), place + NEIGHBOURS + 1);
    this.#remember(near.filter(({ memory }) => !memory?.known.handler));
    const controls = near.flatMap(({ memory, print }): Pair[] =>
      memory && memory !== member.memory ? [[memory.known, print]] : [],
    );
    if (member.memory?.confirm(member.print, controls) === false)
      throw new Error(
        `The item "${sighting.id ?? sighting.title}" is gone, has become another, or was edited, so nothing ran. Look at the view again.`,
      );
  }

  actionsOf(sighting: Sighting): Roster {
    const member = this.#members.get(sighting);
    return member ? (member.actions ??= new Roster(this.wordsFor)) : new Roster(this.wordsFor);
  }

  /** Gives an id to each row that has one of its own, or that its title does not single out. */
  name(): void {
    const rows = this.#present.map((member) => ({ member, title: this.wordsFor(member.print.title) }));
    const titles = tally(rows.map(({ title }) => title));
    const numbers = new Map<string, number>();
    const give = (member: Member, stem: string, first: number): void => {
      let [id, number] = [stem, numbers.get(stem) ?? first];
      while ((first === 1 && id === stem) || !this.#isFree(id, member) || (id !== stem && titles.has(id)))
        id = `${stem}#${number++}`;
      numbers.set(stem, number);
      const holder = this.#ids.get(id);
      if (holder) holder.id = undefined;
      this.#ids.set((member.id = id), member);
      this.#untold.add(member);
    };

    for (const { member } of rows)
      if (!member.id && member.sighting?.ownId) give(member, this.wordsFor(member.sighting.ownId), 2);
    for (const { member, title } of rows) {
      if (!member.id && (!title || titles.get(title) !== 1 || this.#ids.has(title))) give(member, title, 1);
      if (member.sighting) member.sighting.id = member.id;
    }
  }

  /** Says that the client is told of the ids, and that it is shown these rows. */
  tell(shown: Sighting[] = []): void {
    this.#untold.clear();
    const titles = new Set(shown.map(({ title }) => this.wordsFor(title)));
    for (const title of titles) this.#shown.set(title, []);
    const names = this.#namesOf(shown);
    for (const name of names) this.#shown.get(name.title)?.push(name);
    this.#remember(names.map(({ member }) => member));
  }

  /** Says that the client asks for other rows, as by a search. A title then means what it finds, unless it is stale. */
  release(): void {
    for (const { memory, print } of this.#present) memory?.release(print);
    for (const [title, names] of this.#shown)
      if (names.every(({ member }) => member.sighting)) this.#shown.delete(title);
  }

  /** Whether the name means a row, be it on show or gone. */
  knows(wanted: string, visible = this.#sightings): boolean {
    this.name();
    const isInSight = ({ member }: Name): boolean =>
      member.sighting ? visible.includes(member.sighting) : !this.#hidden.has(member);
    return matchesOf(wanted, this.#names(visible)).some(isInSight);
  }

  /** The row that the name means. Throws if there is none, or if it is no longer what was shown. */
  choose<T extends Sighting>(noun: string, wanted: string, visible: T[]): T {
    this.name();
    try {
      const offered = (): Name[] => this.#namesOf(visible);
      const { member, id, title } = choose(noun, wanted, this.#names(visible), offered);
      const sighting = visible.find((one) => one === member.sighting);
      if (!sighting && (member.sighting || this.#hidden.has(member))) throw unknownName(noun, wanted, offered());
      if (sighting && (id === wanted || isSameTitle(title, this.wordsFor(sighting.title)))) return sighting;
      throw new Error(
        `The ${noun} "${wanted}" is gone, has become another, or can no longer be told from its namesakes, so nothing ran. Look at the view again.`,
      );
    } catch (error) {
      this.tell();
      throw error;
    }
  }

  #remember(members: Member[]): void {
    if (members.length === 0) return;
    const titles = tally(this.#present.map(({ print }) => print.title));
    for (const member of members)
      (member.memory ??= new Memory(member.print)).show(member.print, titles.get(member.print.title) === 1);
  }

  /** Many lists number the results of each search anew. An id that no client has seen may pass on to those. */
  #isFree(id: string, member: Member): boolean {
    if (this.#shown.get(id)?.some((name) => name.member !== member)) return false;
    const holder = this.#ids.get(id);
    if (!holder) return true;
    return this.#untold.has(holder) && this.#hidden.has(holder) && holder.print.title !== member.print.title;
  }

  /** The titles as they were shown, then those that have come since, and the ids of all other rows. */
  #names(visible: Sighting[]): Name[] {
    const shown = [...this.#shown.values()].flat().map((name) => ({ ...name, id: name.member.id }));
    const members = new Set(shown.map(({ member }) => member));
    const come = this.#namesOf(visible).filter(({ title }) => !this.#shown.has(title));
    const titled = [...shown, ...come.map((name) => (members.has(name.member) ? { ...name, id: undefined } : name))];
    for (const { member } of come) members.add(member);
    const others = [...this.#ids].flatMap(([id, member]) => (members.has(member) ? [] : { id, title: "", member }));
    return [...titled, ...others];
  }

  #namesOf(sightings: Sighting[]): Name[] {
    const names: Name[] = [];
    for (const sighting of sightings) {
      const member = this.#members.get(sighting);
      if (member) names.push({ id: member.id, title: this.wordsFor(sighting.title), alias: sighting.alias, member });
    }
    return names;
  }

  #previewOf(sightings: Sighting[]): Match[] {
    if (this.#preview?.sightings !== sightings) this.#preview = { sightings, matches: this.#match(sightings) };
    return this.#preview.matches;
  }

  #match(sightings: Sighting[], isNewSearch = false): Match[] {
    const rows = printsOf(sightings);
    const touched = this.#touched;
    const touch = touched && { print: touched.print, goesByTitle: touched.id === touched.sighting?.ownId };
    const found = new Map<Print, Member>();
    // Hidden rows mostly stay hidden. A new search may bring up any of them, also in the place of a namesake.
    for (const members of isNewSearch ? [[...this.#present, ...this.#hidden]] : [this.#present, [...this.#hidden]]) {
      if (members.length === 0) continue;
      const after = rows.map(({ print }) => print).filter((print) => !found.has(print));
      const pairs = pair({ before: members.map(({ print }) => print), after }, touch);
      for (const member of members) {
        const print = pairs.get(member.print);
        if (print) found.set(print, member);
      }
    }
    return rows.map(({ sighting, print }) => ({ sighting, print, member: found.get(print) }));
  }
}
