//! The engine through its library face, mostly against brute force on small seeded problems.

mod api;
mod classic;
mod insight;
mod lawler_bell;
mod melts;
mod planner;
mod release;
mod report;
mod sample;
mod support;
mod tables;
mod trim;
mod truth;
mod workbench;
mod worksheet;
