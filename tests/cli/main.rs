//! The command line, run as a user runs it.

mod plan;
mod sample;
mod studies;
mod support;
