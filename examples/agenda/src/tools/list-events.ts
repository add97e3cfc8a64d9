import { calendar } from "../service";

export default function tool(): Promise<string> {
  return calendar.request("events");
}
