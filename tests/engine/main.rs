//! The engine through its library face, mostly against brute force on small seeded problems.

mod classic;
mod lawler_bell;
mod support;
mod workbench;
mod worksheet;
