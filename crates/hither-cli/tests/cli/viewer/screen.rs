//! An X server of the test's own, with one viewer on it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::{Rgb, RgbImage};

use crate::desk::Desk;
use crate::running::{Running, eventually};

pub(super) struct Screen {
    /// It comes first, so that it is stopped before its server.
    pub hither: Running,
    _server: Running,
    display: String,
    window: String,
    /// The server keeps its pixels here, as an X window dump.
    dump: PathBuf,
}

impl Screen {
    /// Shows the desk's `scene.ron`. With no window manager, the window is at the top left.
    pub(super) fn open(desk: &Desk, flags: &str, scale: u32) -> Self {
        let folder = desk.path("screen");
        fs::create_dir(&folder).unwrap();
        // `-r` stops keys repeating, as they would if xdotool were held up between down and up.
        let settings =
            "-displayfd 1 -screen 0 800x600x24 -nolisten tcp -nocursor -noreset -r -fbdir";
        let server = Running::start(Command::new("Xvfb").args(settings.split(' ')).arg(&folder));
        let display = format!(":{}", server.line());
        let mut command = desk.command(&format!("view scene.ron {flags}"));
        command.env("DISPLAY", &display).env("WINIT_X11_SCALE_FACTOR", scale.to_string());
        let (hither, dump) = (Running::start(&mut command), folder.join("Xvfb_screen0"));
        let mut screen = Self { hither, _server: server, display, window: String::new(), dump };
        screen.window = eventually(|| screen.xdotool("search --onlyvisible --name scene.ron"));
        screen.act("windowfocus --sync WINDOW");
        screen
    }

    fn xdotool(&self, line: &str) -> Result<String, String> {
        let mut command = Command::new("xdotool");
        command.args(line.replace("WINDOW", &self.window).split(' ')).env("DISPLAY", &self.display);
        let output = command.output().unwrap_or_else(|error| panic!("xdotool: {error}"));
        let text = |bytes| String::from_utf8(bytes).unwrap().trim().to_owned();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }

    /// Runs xdotool's commands, in which `WINDOW` stands for the viewer's.
    #[track_caller]
    pub(super) fn act(&self, line: &str) {
        self.xdotool(line).unwrap();
    }

    /// The camera, once the viewer has dealt with all that was done before.
    pub(super) fn camera(&self) -> String {
        self.act("key c");
        self.hither.line()
    }

    /// Waits for the screen to pass a test. The last screenshot is left in `target/tmp/viewer`.
    #[track_caller]
    pub(super) fn shows(&self, name: &str, is_right: impl Fn(&RgbImage) -> bool) -> RgbImage {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("viewer");
        fs::create_dir_all(&folder).unwrap();
        let (path, mut rejected) = (folder.join(format!("{name}.png")), RgbImage::default());
        eventually(|| {
            let shot = self.shoot();
            if shot != rejected {
                shot.save(&path).unwrap();
                if is_right(&shot) {
                    return Ok(shot);
                }
                rejected = shot;
            }
            Err(format!("{} is not as it should be", path.display()))
        })
    }

    fn shoot(&self) -> RgbImage {
        let dump = fs::read(&self.dump).unwrap();
        let field = |index: usize| u32::from_be_bytes(dump.as_chunks().0[index]);
        let [header, width, height, stride, colors] = [0, 4, 5, 12, 19].map(field);
        RgbImage::from_fn(width, height, |x, y| {
            let at = (header + 12 * colors + y * stride + 4 * x) as usize;
            Rgb([dump[at + 2], dump[at + 1], dump[at]])
        })
    }
}
