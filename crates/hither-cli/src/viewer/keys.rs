//! What each key does.

use hither::Framing;
use winit::keyboard::{Key, NamedKey};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    FrameAll,
    FrameSelection,
    Look(Framing),
    OpeningView,
    /// By this many notches of the wheel, about the middle.
    Zoom(f64),
    SwitchProjection,
    SwitchBackend,
    NextHiddenStyle,
    SwitchEdges,
    PlayOrPause,
    /// By this many frames.
    Step(i8),
    Rewind,
    NextAnimation,
    SavePicture,
    SaveDrawing,
    PrintCamera,
    SwitchHelp,
    Dismiss,
    Quit,
}

impl Action {
    pub(super) fn of(key: Key<&str>) -> Option<Self> {
        Some(match key {
            Key::Named(NamedKey::Space) => Self::PlayOrPause,
            Key::Named(NamedKey::ArrowLeft) => Self::Step(-1),
            Key::Named(NamedKey::ArrowRight) => Self::Step(1),
            Key::Named(NamedKey::Home) => Self::Rewind,
            Key::Named(NamedKey::F1) => Self::SwitchHelp,
            Key::Named(NamedKey::Escape) => Self::Dismiss,
            Key::Character(text) => match text.to_lowercase().as_str() {
                "a" => Self::FrameAll,
                "f" => Self::FrameSelection,
                "1" => Self::Look(Framing::FRONT),
                "2" => Self::Look(Framing::BACK),
                "3" => Self::Look(Framing::LEFT),
                "4" => Self::Look(Framing::RIGHT),
                "5" => Self::Look(Framing::TOP),
                "6" => Self::Look(Framing::BOTTOM),
                "7" => Self::Look(Framing::ISOMETRIC),
                "8" => Self::Look(Framing::CABINET),
                "9" => Self::Look(Framing::THREE_POINT),
                "0" => Self::OpeningView,
                "+" | "=" => Self::Zoom(1.0),
                "-" => Self::Zoom(-1.0),
                "p" => Self::SwitchProjection,
                "b" => Self::SwitchBackend,
                "l" => Self::NextHiddenStyle,
                "e" => Self::SwitchEdges,
                "n" => Self::NextAnimation,
                "s" => Self::SavePicture,
                "v" => Self::SaveDrawing,
                "c" => Self::PrintCamera,
                "h" | "?" => Self::SwitchHelp,
                "q" => Self::Quit,
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Whether it takes the camera from the scene.
    pub(super) fn steers(self) -> bool {
        let frames = matches!(self, Self::FrameAll | Self::FrameSelection | Self::Look(_));
        frames || matches!(self, Self::Zoom(_) | Self::SwitchProjection)
    }

    /// Whether holding its key does it again and again.
    pub(super) fn repeats(self) -> bool {
        matches!(self, Self::Step(_) | Self::Zoom(_))
    }
}
