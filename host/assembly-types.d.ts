/** Lets the files that both sides compile (model/signals.ts, model/layout.ts) cast as AssemblyScript needs. */
type i32 = number;
