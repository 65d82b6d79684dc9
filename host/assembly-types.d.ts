/** Lets the files that both sides compile (assembly/contract/) cast as AssemblyScript needs. */
type i32 = number;
