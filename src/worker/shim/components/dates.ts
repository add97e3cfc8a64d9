import { ENUMS } from "../enums";

const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;

export const datePickerMembers = {
  Type: ENUMS.DatePickerType,
  // Raycast marks a date without a time with one millisecond past midnight.
  isFullDay: (date?: Date | null): boolean => !!date && date.getTime() === startOfDay(date),
};

/** A date that the picker would allow. One without a time is a full day in the Mac's time zone. */
export function parseDate(text: string, { min, max }: { min?: unknown; max?: unknown }): Date {
  const [, day, time, zone = ""] = DATE.exec(text) ?? [];
  const date = new Date(`${day}T${time ?? "00:00:00.001"}${zone}`);
  // JavaScript takes February 31 for a day in March.
  if (!day || Number.isNaN(date.getTime()) || !new Date(day).toJSON().startsWith(day)) {
    throw new Error(`"${text}" is not a date. Write it as 2027-01-31 or 2027-01-31T09:30.`);
  }
  const instant = (limit: Date): number => (time ? limit.getTime() : startOfDay(limit));
  if (min instanceof Date && date.getTime() < instant(min)) throw new Error(`The earliest date is ${localDate(min)}.`);
  if (max instanceof Date && date.getTime() > instant(max)) throw new Error(`The latest date is ${localDate(max)}.`);
  return date;
}

/** As `parseDate` reads it, in the Mac's time zone. */
export function localDate(date: Date): string | undefined {
  const shifted: string | null = new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toJSON();
  return shifted?.slice(0, datePickerMembers.isFullDay(date) ? 10 : 16);
}

function startOfDay(date: Date): number {
  return new Date(date).setHours(0, 0, 0, 1);
}
