export { isMap, isNode, isScalar, parseDocument } from "yaml";
