import type { Job } from "../../../core/messages/job";
import { fieldsOf, fieldState, optionsOf, setValue, valueOf } from "./fields";
import { keyOf, StoredValues } from "./stored-values";
import { slotOf, stateKeeper, type ViewNode } from "./tree";

/** A dropdown as it was last seen on a screen. */
interface Sighting {
  node: ViewNode;
  view: ViewNode;
  defaultValue: unknown;
}

/** A command that answers each start of a dropdown by making a new one is told this often in one wait. */
const MAX_STARTS = 4;
const sightingsOf = stateKeeper(() => new Map<string, Sighting>());

/** Starts fields on the values that Raycast would, and tells the command as Raycast does. */
export class Defaults {
  readonly stored: StoredValues;
  readonly #starts = new Map<string, number>();

  constructor(job: Job) {
    this.stored = new StoredValues(job);
  }

  beginWait(): void {
    this.#starts.clear();
  }

  /** True if the command has something to react to. */
  apply(screen: ViewNode, view: ViewNode, isAtRest: boolean): boolean {
    const accessory = slotOf(view, "searchBarAccessory");
    const fields = view.type === "Form" ? fieldsOf(view).map(({ node }) => node) : [];
    if (accessory?.type === "Dropdown") fields.push(accessory);
    return fields
      .map((field) =>
        field.type === "Dropdown" ? this.#tendDropdown(field, screen, view, isAtRest) : this.#startField(field),
      )
      .includes(true);
  }

  #startField(field: ViewNode): boolean {
    const state = fieldState(field);
    // A tag picker's stored value can be read only once its options are there.
    if ("initial" in state || (field.type === "TagPicker" && optionsOf(field).length === 0)) return false;
    state.initial = valueOf(field);
    const stored = isBlank(field.props.value) ? this.stored.read(field) : undefined;
    if (stored !== undefined) setValue(field, stored);
    return stored !== undefined;
  }

  #tendDropdown(node: ViewNode, screen: ViewNode, view: ViewNode, isAtRest: boolean): boolean {
    const options = optionsOf(node).map(({ id }) => id);
    if (options.length === 0) return false;
    const { value, onChange, onSearchTextChange } = node.props;
    const defaultValue = (onChange ? undefined : value) ?? node.props.defaultValue;
    const state = fieldState(node);
    const before = sightingsOf(screen).get(keyOf(node));
    sightingsOf(screen).set(keyOf(node), { node, view, defaultValue });
    const isSame = before !== undefined && before.defaultValue === defaultValue;

    // A dropdown that is defined inside the command's body is a new one in each render.
    if (node.value === undefined && isSame && options.includes(String(before.node.value))) {
      node.value = before.node.value;
      Object.assign(state, fieldState(before.node));
      return before.view !== view && this.#start(node, value ?? node.value);
    }

    const storedValue = (): unknown => (view.type === "Form" && !isBlank(value) ? undefined : this.stored.read(node));
    if (node.value === undefined || (!isSame && before?.node === node && !state.isEntered)) {
      // The option with the wanted value may be yet to load.
      const wanted = value ?? defaultValue;
      state.initial = isBlank(wanted) && !options.includes(String(wanted)) ? options[0] : wanted;
      return this.#start(node, storedValue() ?? state.initial);
    }

    if (!isAtRest) return false;
    const stored = state.isEntered || node.value !== state.initial ? undefined : storedValue();
    if (stored !== undefined && stored !== node.value) return this.#start(node, stored);
    // It did not load, or has gone with a change in another field. A search only hides options.
    const held = valueOf(node);
    if (options.includes(String(held)) || (onSearchTextChange && !isBlank(held))) return false;
    return this.#start(node, options[0]);
  }

  #start(dropdown: ViewNode, value: unknown): boolean {
    const starts = this.#starts.get(keyOf(dropdown)) ?? 0;
    dropdown.value = value;
    if (value === dropdown.props.value || starts >= MAX_STARTS) return false;
    this.#starts.set(keyOf(dropdown), starts + 1);
    setValue(dropdown, value);
    return true;
  }
}

function isBlank(value: unknown): boolean {
  return !value || (Array.isArray(value) && value.length === 0);
}
