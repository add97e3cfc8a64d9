export { choicesOf } from "./render/actions";
