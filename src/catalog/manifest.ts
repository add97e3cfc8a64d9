import * as z from "zod";
import { isObject, type JsonObject, validOnes } from "../shared/json";
import type { Preference } from "./extension";

// Only a name is indispensable. A flaw in anything else costs just that detail.
const name = z.string().min(1);
const text = orElse(z.string(), "");
const flag = orElse(z.boolean(), false);
const unchecked = orElse(z.array(z.unknown()), []);

/** `catch` alone would do, but builds an issue for each absent field, and most fields are absent. */
function orElse<T extends object | string | boolean>(
  schema: z.ZodType<T>,
  fallback: z.util.NoUndefined<T>,
): z.ZodType<T> {
  return schema.default(fallback).catch(fallback);
}

function listOf<T>(schema: z.ZodType<T>): z.ZodType<T[]> {
  return unchecked.transform((items) => validOnes(schema, items));
}

const choices = listOf(z.object({ title: text, value: z.coerce.string() }));

const preferences = listOf(
  z
    .object({
      name,
      type: z
        .enum(["textfield", "password", "checkbox", "dropdown", "appPicker", "file", "directory"])
        .catch("textfield"),
      title: text,
      description: text,
      label: text,
      placeholder: text,
      required: flag,
      default: z.unknown().optional(),
      data: choices,
    })
    .transform((preference): Preference => ({
      ...preference,
      title: preference.title || preference.label || preference.name,
      default: isObject(preference.default) ? preference.default.macOS : preference.default,
    })),
);

const argument = z.object({ name, type: text, placeholder: text, required: flag, data: choices });
export type CommandArgument = z.infer<typeof argument>;

export const toolManifest = z.object({
  name,
  title: text,
  description: text,
  instructions: text,
  confirmation: flag,
  input: orElse(z.custom<JsonObject>(isObject), {}),
  preferences,
});

export const commandManifest = z.object({
  name,
  title: text,
  description: text,
  mode: z.enum(["no-view", "view", "menu-bar"]),
  arguments: listOf(argument),
  preferences,
});

export const extensionManifest = z.object({
  name,
  title: text,
  description: text,
  icon: text,
  author: text,
  owner: text,
  ai: orElse(z.object({ instructions: text }), { instructions: "" }),
  preferences,
  tools: z.array(z.unknown()).nullish(),
  commands: unchecked,
});
