//! Waiting for a scene's files to be saved.

use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use hither::Sources;
use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

/// A save has ended once the files have been still for this long. Editors take several steps.
const SETTLE: Duration = Duration::from_millis(50);

/// How often the files are looked at if the system will not report on them.
const POLL: Duration = Duration::from_millis(500);

/// It watches folders, since editors replace files. An event only wakes it, and the files' own
/// state decides, so neither a neighbour's change nor one made during the load is mistaken.
pub(crate) struct Watcher {
    system: Option<RecommendedWatcher>,
    events: Receiver<()>,
}

impl Watcher {
    pub(crate) fn new() -> Self {
        let (sender, events) = mpsc::sync_channel(1);
        // If the channel is full, a waking is already due.
        let wake = move |_| sender.try_send(()).unwrap_or_default();
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        Self { system: RecommendedWatcher::new(wake, config).ok(), events }
    }

    /// Sleeps until one of `sources` is not as its load found it, and the change is over.
    pub(crate) fn wait(&mut self, mut sources: Sources) {
        loop {
            let is_covered = self.cover(&sources);
            if sources.poll() {
                break;
            }
            let is_woken = is_covered && self.events.recv().is_ok();
            thread::sleep(if is_woken { SETTLE } else { POLL });
        }
        thread::sleep(SETTLE);
        while sources.poll() {
            thread::sleep(SETTLE);
        }
    }

    /// Whether every folder could be watched. They come and go, so it is asked at each waking.
    fn cover(&mut self, sources: &Sources) -> bool {
        let Some(system) = &mut self.system else { return false };
        let folders = sources.folders();
        let are_watched =
            folders.iter().all(|it| system.watch(it, RecursiveMode::NonRecursive).is_ok());
        // One that was made meanwhile is not watched yet.
        are_watched && folders == sources.folders()
    }
}
