//! A program that goes on running while a test deals with it.

use std::fmt::Debug;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

/// Only a test that is going to fail waits this long, however slow the machine.
const PATIENCE: Duration = Duration::from_secs(120);

/// It is killed when dropped.
#[allow(dead_code, reason = "only the viewer's tests use all of it")]
pub(crate) struct Running {
    child: Child,
    stdout: Receiver<String>,
    stderr: Receiver<String>,
}

#[allow(dead_code, reason = "only the viewer's tests use all of it")]
impl Running {
    pub(crate) fn start(command: &mut Command) -> Self {
        let spawned = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = spawned.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let (stdout, stderr) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
        Self { child, stdout: lines(stdout), stderr: lines(stderr) }
    }

    pub(crate) fn id(&self) -> u32 {
        self.child.id()
    }

    /// The next line of its standard output.
    #[track_caller]
    pub(crate) fn line(&self) -> String {
        match self.stdout.recv_timeout(PATIENCE) {
            Ok(line) => line,
            Err(error) => panic!("{error}, after {:?}", Vec::from_iter(self.stderr.try_iter())),
        }
    }

    /// Its standard error, up to the next line that has `words`.
    #[track_caller]
    pub(crate) fn until_it_says(&self, words: &str) -> String {
        let mut said = String::new();
        while !said.contains(words) {
            let Ok(line) = self.stderr.recv_timeout(PATIENCE) else {
                panic!("no {words} in {said}")
            };
            said += &(line + "\n");
        }
        said
    }

    #[track_caller]
    pub(crate) fn exit_code(&mut self) -> Option<i32> {
        eventually(|| self.child.try_wait().unwrap().ok_or("it is still running")).code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

fn lines(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    thread::spawn(move || lines.into_iter().try_for_each(|line| sender.send(line)));
    receiver
}

/// Tries until `attempt` succeeds.
#[track_caller]
pub(crate) fn eventually<T, E: Debug>(mut attempt: impl FnMut() -> Result<T, E>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        match attempt() {
            Ok(value) => return value,
            Err(reason) => assert!(Instant::now() < deadline, "{reason:?}"),
        }
        thread::sleep(Duration::from_millis(50));
    }
}
