//! Starts the quickest exports on a cache line. Crossing one more line costs a tenth of their time.

use std::arch::global_asm;

// Each function has a section of its own name, and the section's alignment becomes the function's.
global_asm!(
    ".irp function, lcgrand, simrng_lcgrand_double, rand_, simrng_uniform",
    r#".pushsection .text.\function, "ax""#,
    ".balign 64",
    ".popsection",
    ".endr",
);
