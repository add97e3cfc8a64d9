export { AppList as default } from "./ui/config/AppList";
