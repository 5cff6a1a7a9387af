//! An installed library, as a user outside the checkout meets it: every way of linking works, and
//! programs of every shape switch to it with no source edit, or fail loudly.

#![cfg(all(feature = "cli", target_os = "linux"))]

mod site;
#[path = "../support/mod.rs"]
mod support;

mod abi;
mod class;
mod cmake;
mod examples;
mod experiments;
mod f77;
mod fortran_interfaces;
mod fortran_module;
mod install;
mod linking;
mod manual;
mod models;
mod neighbours;
mod platforms;
mod replace;
mod stand_ins;
mod switch;
