import * as z from "zod/mini";
import { count, joinPresent } from "../util/text";

const names = z.array(z.string());

export const reportSchema = z.object({
  extensions: z.array(
    z.object({
      name: z.string(),
      title: z.string(),
      state: z.enum(["ready", "needs-preference", "needs-sign-in", "needs-lending", "unchecked"]),
      isExposed: z.boolean(),
      imported: names,
      kept: names,
      unfit: names,
      missing: names,
    }),
  ),
  notInstalled: names,
});

/** What an import did. It holds names, and never a value. */
export type ImportReport = z.infer<typeof reportSchema>;
type Row = ImportReport["extensions"][number];

const HEADINGS: [Row["state"], string][] = [
  ["ready", "Ready"],
  ["unchecked", "Checked at the first call"],
  ["needs-preference", "Still needs a preference"],
  ["needs-sign-in", "Still needs a sign-in, in Manage Extensions"],
  ["needs-lending", "Still needs one of Raycast's own APIs"],
];

export const DELETE_ADVICE = "Delete the export now: it also holds your clipboard history, notes and chats.";

/** The report in words, for a terminal or for Raycast to lay out. */
export function wordReport({ extensions, notInstalled }: ImportReport): {
  summary: string;
  sections: { heading: string; lines: string[] }[];
} {
  const total = extensions.reduce((sum, { imported }) => sum + imported.length, 0);
  const changed = extensions.filter(({ imported }) => imported.length > 0).length;
  const sections = [
    ...HEADINGS.map(([state, heading]) => ({
      heading,
      lines: extensions.filter((one) => one.state === state).map(describe),
    })),
    { heading: "Not installed here", lines: notInstalled },
  ];
  return {
    summary: `Imported ${count(total, "preference")} for ${count(changed, "extension")}. Nothing new is exposed.`,
    sections: sections.filter(({ lines }) => lines.length > 0),
  };
}

function describe({ name, isExposed, imported, kept, unfit, missing }: Row): string {
  const listed = (what: string, names: string[]): string | false => names.length > 0 && `${what} ${names.join(", ")}`;
  const facts = joinPresent(
    [
      listed("imported", imported),
      listed("kept your own", kept),
      listed("could not use", unfit),
      listed("lacks", missing),
    ],
    "; ",
  );
  return joinPresent([isExposed ? name : `${name} (off)`, facts], ": ");
}
