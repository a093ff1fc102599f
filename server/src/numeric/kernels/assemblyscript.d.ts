/** AssemblyScript's 32-bit integer, for `portable.ts`. */
type i32 = number;
