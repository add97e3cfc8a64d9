import { Action, ActionPanel, Grid } from "@raycast/api";
import type { ReactNode } from "react";
import { COLORS } from "./notes";

export default function Command(): ReactNode {
  return (
    <Grid inset={Grid.Inset.Small}>
      {COLORS.map((color) => (
        <Grid.Item
          key={color}
          title={color}
          content={{ color }}
          actions={
            <ActionPanel>
              <Action.OpenInBrowser url={`https://example.com/colors/${color}`} />
            </ActionPanel>
          }
        />
      ))}
    </Grid>
  );
}
