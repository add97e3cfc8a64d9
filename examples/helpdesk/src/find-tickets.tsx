import { getPreferenceValues, List } from "@raycast/api";
import { useFetch } from "@raycast/utils";
import { type ReactNode, useState } from "react";

interface Page {
  tickets: { id: string; subject: string }[];
  hasMore: boolean;
}

export default function Command(): ReactNode {
  const { server } = getPreferenceValues<{ server: string }>();
  const [query, setQuery] = useState("");
  const { data, isLoading, pagination } = useFetch(
    ({ page }) => `${server}/tickets?${new URLSearchParams({ query, page: String(page) })}`,
    { mapResult: ({ tickets, hasMore }: Page) => ({ data: tickets, hasMore }) },
  );

  return (
    <List isLoading={isLoading} pagination={pagination} onSearchTextChange={setQuery} throttle>
      {data?.map(({ id, subject }) => (
        <List.Item key={id} id={id} title={subject} />
      ))}
    </List>
  );
}
