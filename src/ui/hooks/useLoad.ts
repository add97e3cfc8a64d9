import { useRef, useState } from "react";
import { showingFailure } from "../failure";
import { useOnce } from "./useOnce";

export interface Load<T> {
  data?: T;
  isLoading: boolean;
  reload(): Promise<void>;
}

/** Like `usePromise`, which under StrictMode would start each program and request twice. */
export function useLoad<T>(load: () => Promise<T>): Load<T> {
  const [data, setData] = useState<T>();
  const [isLoading, setIsLoading] = useState(true);
  const latest = useRef(0);

  async function reload(): Promise<void> {
    const turn = ++latest.current;
    setIsLoading(true);
    await showingFailure(async () => {
      const loaded = await load();
      if (turn === latest.current) setData(loaded);
    });
    if (turn === latest.current) setIsLoading(false);
  }

  useOnce(reload);
  return { data, isLoading, reload };
}
