import { Action, ActionPanel, Detail, Icon, List, useNavigation } from "@raycast/api";
import { useCachedPromise, useCachedState, useLocalStorage } from "@raycast/utils";
import type { ReactNode } from "react";
import { addNote, COLORS, deleteNote, type Note, readNotes } from "./notes";

export default function Command(): ReactNode {
  const { data: notes = [], isLoading, revalidate } = useCachedPromise(readNotes);
  const { value: pinned = [], setValue: setPinned, isLoading: isLoadingPins } = useLocalStorage<string[]>("pinned");
  const [color, setColor] = useCachedState("color", "all");
  const shown = notes.filter((note) => color === "all" || note.color === color);

  const item = (note: Note): ReactNode => (
    <List.Item
      key={note.title}
      title={note.title}
      subtitle={note.color}
      keywords={note.tags}
      accessories={note.tags.map((tag) => ({ tag }))}
      detail={<List.Item.Detail markdown={note.body} />}
      actions={
        <ActionPanel>
          <Action.Push title="Show Note" target={<NoteDetail note={note} />} />
          <Action icon={Icon.Pin} title="Pin" onAction={() => setPinned([...pinned, note.title])} />
          <Action.CopyToClipboard content={note.body} />
          <ActionPanel.Submenu title="Set Color">
            {COLORS.map((color) => (
              <Action key={color} title={color} onAction={() => addNote({ ...note, color }).then(revalidate)} />
            ))}
          </ActionPanel.Submenu>
          <Action
            title="Delete"
            style={Action.Style.Destructive}
            onAction={() => deleteNote(note.title).then(revalidate)}
          />
        </ActionPanel>
      }
    />
  );

  return (
    <List
      isShowingDetail
      isLoading={isLoading || isLoadingPins}
      searchBarAccessory={
        <List.Dropdown tooltip="Color" onChange={setColor}>
          {["all", ...COLORS].map((value) => (
            <List.Dropdown.Item key={value} title={value} value={value} />
          ))}
        </List.Dropdown>
      }
    >
      <List.EmptyView title="No Notes" />
      <List.Section title="Pinned">{shown.filter(({ title }) => pinned.includes(title)).map(item)}</List.Section>
      <List.Section title="Notes">{shown.filter(({ title }) => !pinned.includes(title)).map(item)}</List.Section>
    </List>
  );
}

function NoteDetail({ note }: { note: Note }): ReactNode {
  const { pop } = useNavigation();
  return (
    <Detail
      navigationTitle={note.title}
      markdown={note.body}
      metadata={
        <Detail.Metadata>
          <Detail.Metadata.Label title="Color" text={note.color} />
          <Detail.Metadata.TagList title="Tags">
            {note.tags.map((tag) => (
              <Detail.Metadata.TagList.Item key={tag} text={tag} />
            ))}
          </Detail.Metadata.TagList>
        </Detail.Metadata>
      }
      actions={
        <ActionPanel>
          <Action title="Back" onAction={pop} />
        </ActionPanel>
      }
    />
  );
}
