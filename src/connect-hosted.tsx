export { ConnectHosted as default } from "./ui/hosted/ConnectHosted";
