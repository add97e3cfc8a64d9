export type { SignInRequest } from "../sign-in/request";
export { signIn } from "../sign-in/sign-in";
