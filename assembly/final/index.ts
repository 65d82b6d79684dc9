// The solution after the fact: the smoother, and the rows and zenith that follow from its levels.
export * from "./journal";
export * from "./rows";
export { addSample } from "./trend";
