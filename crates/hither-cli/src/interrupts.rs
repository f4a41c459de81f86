//! Putting off an interrupt while files take their names.
//!
//! At any other moment it ends the program at once, which is safe: a file has no name until then.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use signal_hook::low_level::emulate_default_handler;

struct Switches {
    ends_at_once: Arc<AtomicBool>,
    /// The number of the signal that was put off, or 0.
    waiting: Arc<AtomicUsize>,
}

static SWITCHES: LazyLock<Switches> = LazyLock::new(|| {
    let (ends_at_once, waiting) = (Arc::new(AtomicBool::new(true)), Arc::default());
    for signal in [SIGINT, SIGTERM] {
        // If the system refuses, the signal keeps its usual effect.
        flag::register_conditional_default(signal, Arc::clone(&ends_at_once))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&waiting), signal as usize))
            .ok();
    }
    Switches { ends_at_once, waiting }
});

/// Does some brief work, and only then obeys an interrupt that came meanwhile. One thread at a time
/// may call it.
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    put_off();
    let outcome = work();
    obey();
    outcome
}

/// Makes an interrupt wait for [`obey`].
pub(crate) fn put_off() {
    SWITCHES.ends_at_once.store(false, SeqCst);
}

pub(crate) fn obey() {
    SWITCHES.ends_at_once.store(true, SeqCst);
    if let signal @ 1.. = SWITCHES.waiting.load(SeqCst) {
        emulate_default_handler(signal as i32).ok();
    }
}

/// Call it once, at the start.
pub(crate) fn listen() {
    LazyLock::force(&SWITCHES);
    // A write past the system's limit on a file's size then fails, as on a full disk. It would
    // otherwise end the program without a word.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::<AtomicBool>::default()).ok();
}
