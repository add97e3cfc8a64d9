import { mail } from "../service";

export default function tool(): Promise<string> {
  return mail.request("mail", "POST");
}
