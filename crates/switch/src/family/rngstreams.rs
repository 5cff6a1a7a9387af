//! RngStreams, by L'Ecuyer, Simard, Chen and Kelton. The C++ class has these functions as methods.

use super::description::{Family, Home, Language, Role, Routine};
use super::mrand::RECURRENCE;

/// The types of a stream and of a seed.
pub const STREAM: &str = "void *";
pub const SEED: &str = "unsigned long *";

#[rustfmt::skip]
pub static RNGSTREAMS: Family = Family {
    name: "RngStreams",
    language: Language::C,
    routines: &[
        Routine::new(Role::Other, "int", "RngStream_SetPackageSeed", &[SEED]),
        Routine::new(Role::Other, "void", "RngStream_GetPackageSeed", &[SEED]),
        Routine::new(Role::Other, STREAM, "RngStream_CreateStream", &["const char *"]),
        Routine::new(Role::Other, "void", "RngStream_DeleteStream", &[STREAM]),
        Routine::new(Role::Other, "void", "RngStream_ResetStartStream", &[STREAM]),
        Routine::new(Role::Other, "void", "RngStream_ResetStartSubstream", &[STREAM]),
        Routine::new(Role::Other, "void", "RngStream_ResetNextSubstream", &[STREAM]),
        Routine::new(Role::Other, "void", "RngStream_SetAntithetic", &[STREAM, "int"]),
        Routine::new(Role::Other, "void", "RngStream_IncreasedPrecis", &[STREAM, "int"]),
        Routine::new(Role::Other, "int", "RngStream_SetSeed", &[STREAM, SEED]),
        Routine::new(Role::Other, "void", "RngStream_AdvanceState", &[STREAM, "long", "long"]),
        Routine::new(Role::Other, "void", "RngStream_GetState", &[STREAM, SEED]),
        Routine::new(Role::Other, "void", "RngStream_WriteState", &[STREAM]),
        Routine::new(Role::Other, "void", "RngStream_WriteStateFull", &[STREAM]),
        Routine::new(Role::Draw, "double", "RngStream_RandU01", &[STREAM]),
        Routine::new(Role::Other, "int", "RngStream_RandInt", &[STREAM, "int", "int"]),
    ],
    home: Home::Objects,
    streams_of: "RngStreams",
    has_common_name: false,
    // The first row of the matrix with which it jumps to the next stream.
    marks: &[2_427_906_178, 3_580_155_704, 949_770_784],
    multipliers: &[1_403_580, 810_728, 527_612, 1_370_589],
    trial: &[RECURRENCE, include_str!("rngstreams.c")],
    how_to_declare: "Remove the program's own RngStream.h, so that simrng's is used",
    how_to_name: "give it its original names, such as RngStream_RandU01",
};
