// What the host reaches of the solution after the fact.
export { reviewSteps } from "./hindsight";
export { flushJournal, startJournal } from "./marks";
