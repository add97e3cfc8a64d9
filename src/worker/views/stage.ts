export { Stage } from "./render/stage";
