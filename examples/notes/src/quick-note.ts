import { Clipboard, type LaunchProps, showHUD } from "@raycast/api";
import { addNote } from "./notes";

export default async function Command(
  props: LaunchProps<{ arguments: { title: string; color?: string } }>,
): Promise<void> {
  const { title } = await addNote(props.arguments);
  await Clipboard.copy(title);
  await showHUD(`Added ${title}`);
}
