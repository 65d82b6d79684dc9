import { InputError } from "../model/errors.js";

/** A file that cannot be read any further. Its decoder does not know its name, so `decodeInput` adds that. */
export class FormatError extends InputError {}
