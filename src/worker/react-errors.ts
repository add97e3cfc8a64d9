const ENDLESS = "The command re-renders endlessly, so React stopped it";
const HOOK_ORDER = "The command calls different hooks from one render to the next";

/** The mistakes that an extension can make, by the number that React's production build gives in place of words. */
const MEANINGS: Record<string, (detail?: string) => string> = {
  31: (found) => `The command renders an object where text or an element belongs: ${found}`,
  130: (found) => `The command renders a component that does not exist: its type is ${found}`,
  185: () => ENDLESS,
  284: () => "The command gives a ref that is neither a function nor an object",
  300: () => HOOK_ORDER,
  301: () => ENDLESS,
  306: (found) => `A lazy component of the command did not load a component, but ${found}`,
  310: () => HOOK_ORDER,
  311: () => HOOK_ORDER,
  321: () => "The command calls a hook outside the rendering of a component",
  438: (found) => `The command passes use() something that is no promise or context: ${found}`,
  440: () => "The command calls an effect event while it renders",
  467: () => HOOK_ORDER,
  482: () => "The command renders an async component, or makes a new promise in each render",
  483: () => "The command calls a hook in an async component",
  525: () => "The command renders an element that was made by an older copy of React",
};

const MINIFIED = /Minified React error #(\d+); visit (\S+) for the full message[^.]*\.?/g;

/** Text with each of React's numbered errors put into words. */
export function withReactErrorsInWords(text: string): string {
  return text.replace(MINIFIED, (_whole, code: string, link: string) => {
    const detail = new URLSearchParams(link.split("?")[1]).get("args[]") ?? undefined;
    const meaning = MEANINGS[code]?.(detail) ?? "React failed while it rendered the command";
    return `${meaning} (React's error ${code}).`;
  });
}
