export { ClientList as default } from "./ui/config/ClientList";
