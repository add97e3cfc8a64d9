import { Action, ActionPanel, Form, showToast } from "@raycast/api";
import { FormValidation, useForm } from "@raycast/utils";
import type { ReactNode } from "react";
import { addNote, COLORS } from "./notes";

interface Values {
  title: string;
  body: string;
  color: string;
  tags: string[];
  due: Date | null;
}

export default function Command(): ReactNode {
  const { handleSubmit, itemProps, reset } = useForm<Values>({
    initialValues: { body: "To be written." },
    validation: { title: FormValidation.Required },
    async onSubmit({ due, ...note }) {
      await addNote({ ...note, due: due?.toDateString() });
      await showToast({ title: "Saved", message: note.title });
      reset();
    },
  });

  return (
    <Form
      actions={
        <ActionPanel>
          <Action.SubmitForm title="Save" onSubmit={handleSubmit} />
        </ActionPanel>
      }
    >
      <Form.TextField title="Title" {...itemProps.title} />
      <Form.TextArea title="Body" {...itemProps.body} />
      <Form.Dropdown title="Color" {...itemProps.color}>
        {COLORS.map((color) => (
          <Form.Dropdown.Item key={color} title={color} value={color} />
        ))}
      </Form.Dropdown>
      <Form.TagPicker title="Tags" {...itemProps.tags}>
        <Form.TagPicker.Item title="Home" value="home" />
        <Form.TagPicker.Item title="Work" value="work" />
      </Form.TagPicker>
      <Form.DatePicker title="Due" {...itemProps.due} />
    </Form>
  );
}
