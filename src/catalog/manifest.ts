import * as z from "zod";
import { isObject, type JsonObject } from "../shared/json";
import type { Preference } from "./extension";

// Only a name is indispensable. A flaw in anything else costs just that detail.
const name = z.string().min(1);
const text = z.string().catch("");
const flag = z.boolean().catch(false);
const unchecked = z.array(z.unknown()).catch([]);

function validOnes<T>(schema: z.ZodType<T>): z.ZodType<T[]> {
  return unchecked.transform((items) => items.flatMap((item) => schema.safeParse(item).data ?? []));
}

const choices = validOnes(z.object({ title: text, value: z.coerce.string() }));

const preferences = validOnes(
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
  input: z.custom<JsonObject>(isObject).catch({}),
  preferences,
});

export const commandManifest = z.object({
  name,
  title: text,
  description: text,
  mode: z.enum(["no-view", "view", "menu-bar"]),
  arguments: validOnes(argument),
  preferences,
});

export const extensionManifest = z.object({
  name,
  title: text,
  description: text,
  icon: text,
  author: text,
  owner: text,
  ai: z.object({ instructions: text }).catch({ instructions: "" }),
  preferences,
  tools: z.array(z.unknown()).nullish(),
  commands: unchecked,
});
