// What the host reaches of the solution after the fact.
export { flushJournal, reviewEpoch, startJournal } from "./marks";
