export { runStep } from "./steps/step";
