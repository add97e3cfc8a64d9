import { type LaunchProps, List } from "@raycast/api";
import { type ReactNode, useEffect, useState } from "react";

export default function Command({ arguments: { how } }: LaunchProps<{ arguments: { how: string } }>): ReactNode {
  const [renders, setRenders] = useState(0);
  useEffect(() => {
    if (how === "loop") setRenders(renders + 1);
  });
  if (how === "throw") throw new Error("Thrown while rendering");
  return (
    <List isLoading={how === "load"}>
      <List.Item title="Loaded so far" />
    </List>
  );
}
