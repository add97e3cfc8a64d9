export const INLINE_IMAGE = /data:image\/[\w.+-]+(?:;[\w=-]+)*?;base64,[\w+/=%-]*(?:\r?\n[\w+/=]{60}[\w+/=\r\n]*)?/gi;
const OTHER_INLINE = /data:[\w./+;=-]{0,100};base64,[\w+/=%-]{1000}[\w+/=%-]*/gi;

/** Text without the encoded files in it, which would fill a model's context and tell it nothing. */
export function withoutInlineData(text: string): string {
  if (!text.includes(",")) return text;
  return text.replace(INLINE_IMAGE, "(inline image)").replace(OTHER_INLINE, "(inline data)");
}
