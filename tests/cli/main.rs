//! The command line, run as a user runs it.

mod plan;
mod read;
mod release;
mod sample;
mod studies;
mod support;
mod trim;
