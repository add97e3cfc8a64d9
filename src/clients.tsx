export { ClientList as default } from "./ui/clients/ClientList";
