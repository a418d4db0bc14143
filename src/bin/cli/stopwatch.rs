//! The time since the program began, and Ctrl-C.

use std::{
    sync::atomic::{AtomicBool, Ordering},
    time::Instant,
};

use ingot_blend::solve::Clock;

/// What a shell reports for a program that Ctrl-C ended.
const EXIT_ON_INTERRUPT: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub struct Stopwatch(Instant);

impl Stopwatch {
    pub fn start() -> Self {
        Self(Instant::now())
    }

    /// From now on, the first Ctrl-C ends the search and keeps its result. The second ends the program.
    pub fn stop_on_interrupt(&self) {
        // Where no handler can be set, Ctrl-C just ends the program.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(EXIT_ON_INTERRUPT);
            }
        });
    }
}

impl Clock for Stopwatch {
    fn seconds(&self) -> f64 {
        self.0.elapsed().as_secs_f64()
    }

    fn interrupted(&self) -> bool {
        INTERRUPTED.load(Ordering::Relaxed)
    }
}
