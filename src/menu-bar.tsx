export { MenuBar as default } from "./ui/menu/MenuBar";
