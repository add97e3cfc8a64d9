import { Action, ActionPanel, Detail, Form, Icon, useNavigation } from "@raycast/api";
import { type ReactNode, useState } from "react";
import { DELETE_ADVICE, type ImportReport, reportSchema, wordReport } from "../../core/import/report";
import { childEnvironment } from "../../core/system/environment";
import { messageOf } from "../../core/util/errors";
import { check, tryParseJson } from "../../core/util/json";
import { joinPresent } from "../../core/util/text";
import { plainLine, section } from "../markdown";
import { bundle, paths } from "../server";

const HOW = `Run Export Settings & Data in Raycast, and choose its file here. RayBridge takes your extensions' preferences from it, and nothing else. The passphrase is not kept.`;

export function ImportForm({ onDone }: { onDone(): void }): ReactNode {
  const [isLoading, setIsLoading] = useState(false);
  const [error, setError] = useState<{ field: "file" | "passphrase"; message: string }>();
  const [done, setDone] = useState<{ file: string; report: ImportReport }>();
  if (done) return <Imported {...done} />;

  async function submit({ file: [file], passphrase }: { file: string[]; passphrase: string }): Promise<void> {
    if (!file) return setError({ field: "file", message: "Choose the .rayconfig file." });
    if (isLoading) return;
    setError(undefined);
    setIsLoading(true);
    try {
      setDone({ file, report: await runImport(file, passphrase) });
      onDone();
    } catch (error) {
      const message = messageOf(error).replace(` from ${file}`, "");
      setError({ field: message.includes("passphrase") ? "passphrase" : "file", message });
    }
    setIsLoading(false);
  }

  // A field has room for a few words only, so the reason stands below.
  const marked = (field: string, words: string): Pick<Form.TextField.Props, "error"> & { onChange(): void } => ({
    error: error?.field === field ? words : undefined,
    onChange: () => setError(undefined),
  });
  return (
    <Form
      isLoading={isLoading}
      navigationTitle="Import from Raycast"
      actions={
        <ActionPanel>
          <Action.SubmitForm icon={Icon.Download} title="Import Preferences" onSubmit={submit} />
        </ActionPanel>
      }
    >
      <Form.Description text={HOW} />
      <Form.FilePicker id="file" title="Export" allowMultipleSelection={false} {...marked("file", "Not imported")} />
      <Form.PasswordField id="passphrase" title="Passphrase" {...marked("passphrase", "Not accepted")} />
      {error && <Form.Description text={error.message} />}
    </Form>
  );
}

function Imported({ file, report }: { file: string; report: ImportReport }): ReactNode {
  const { pop } = useNavigation();
  const { summary, sections } = wordReport(report);
  const lists = sections.map(({ heading, lines }) => section(heading, lines.map(plainLine)));
  return (
    <Detail
      navigationTitle="Import from Raycast"
      markdown={joinPresent([summary, `**${DELETE_ADVICE}**`, ...lists], "\n\n")}
      actions={
        <ActionPanel>
          <Action icon={Icon.Check} title="Done" onAction={pop} />
          <Action.Trash title="Move Export to Trash" paths={file} onTrash={pop} />
        </ActionPanel>
      }
    />
  );
}

/** In a process of its own, outside the heap that Raycast allows a command. The passphrase goes through a pipe. */
async function runImport(file: string, passphrase: string): Promise<ImportReport> {
  const { execa } = await import("execa");
  const { stdout, stderr } = await execa(process.execPath, [bundle.entry, "import", "--json", "--", file], {
    input: `${passphrase}\n`,
    env: { ...childEnvironment(), HOME: paths.home },
    extendEnv: false,
    reject: false,
  });
  const report = check(reportSchema, tryParseJson(stdout)).data;
  if (report) return report;
  throw new Error(
    /^raybridge: (.*)/m.exec(stderr ?? "")?.[1] ?? "The import ended unexpectedly. Try `raybridge import`.",
  );
}
