//! What `make install` and `make dist` produce, as a user outside the checkout meets it.

#[path = "../support/mod.rs"]
mod support;

mod install;
mod linking;
