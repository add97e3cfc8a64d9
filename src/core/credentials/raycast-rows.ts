import * as z from "zod/mini";
import type { PreferenceValues } from "../settings/preferences-file";
import { tryParseJson, validOnes } from "../util/json";
import type { Tokens } from "../messages/oauth";

/** What Raycast 1 holds for one extension. Its refresh tokens are dropped unread: using one would sign Raycast out. */
export interface StoredInRaycast {
  preferences: PreferenceValues;
  tokens: (Tokens & { providerId?: string })[];
}

const APPLE_EPOCH_SECONDS = 978_307_200;

const optionalText = z.catch(z.optional(z.string()), undefined);
const row = z.object({ name: z.string(), preferences: optionalText, tokenSets: optionalText });
const preference = z.object({ name: z.string(), value: z.optional(z.unknown()) });
const tokenSet = z.object({
  accessToken: z.string().check(z.minLength(1)),
  idToken: optionalText,
  scope: optionalText,
  providerId: optionalText,
  expiresIn: z.catch(z.optional(z.coerce.number().check(z.positive())), undefined),
  updatedAt: z.catch(z.pipe(z.union([z.string(), z.number()]), z.transform(toMilliseconds)), 0),
});

/** By extension name. A damaged value costs only itself. */
export function parseRows(rows: unknown[]): Map<string, StoredInRaycast> {
  return new Map(
    validOnes(row, rows).map(({ name, preferences, tokenSets }) => [
      name,
      {
        preferences: new Map(validOnes(preference, tryParseJson(preferences)).map((one) => [one.name, one.value])),
        // Without a time, the provider is the only judge of expiry.
        tokens: validOnes(tokenSet, tryParseJson(tokenSets)).map((set) =>
          set.updatedAt ? set : { ...set, expiresIn: undefined },
        ),
      },
    ]),
  );
}

/** Takes ISO text, Unix milliseconds, Unix seconds, or seconds since 2001, which stay below 1.4e9 until 2045. */
function toMilliseconds(time: string | number): number {
  const number = Number(time);
  if (Number.isNaN(number)) return Date.parse(String(time)) || 0;
  if (number > 1e11) return number;
  return (number < 1.4e9 ? number + APPLE_EPOCH_SECONDS : number) * 1000;
}
