//! The examples that end each `--help`.

pub(super) const HITHER: &str = "\
Examples:
  hither new scene.ron
  hither render scene.ron -o picture.png
  hither render engine.glb --view iso -o engine.svg
  hither render Fox.glb --animation Walk -o walk.gif
  hither info engine.glb
  hither render --help";

pub(super) const NEW: &str = "\
Examples:
  hither new
  hither new arm.ron";

pub(super) const RENDER: &str = "\
Examples:
  hither render scene.ron -o picture.png
  hither render engine.glb --view iso --hidden dash -o engine.svg
  hither render part.stl --sheet --paper A3 -o part.pdf
  hither render part.stl --section 1,0,0,0 --show-edges -o cut.png
  hither render robot.urdf --joint elbow=-60 --size 1920x1080 -o robot.png
  hither render scene.ron -o picture.png --depth depth.npy --ids ids.npy
  hither render Fox.glb --animation Walk -o walk.gif
  hither render scene.ron --frames 0..60 -o 'frame-{frame}.png'
  hither render engine.glb --turntable -o - | ffmpeg -i - engine.mp4";

pub(super) const INFO: &str = "\
Examples:
  hither info engine.glb
  hither info Fox.glb --animation Walk --time 0.5 --json";

pub(super) const CHECK: &str = "\
Examples:
  hither check scene.ron
  hither check upload/model.gltf --root upload --max-triangles 1000000";

pub(super) const CONVERT: &str = "\
Examples:
  hither convert scene.ron scene.glb
  hither convert robot.urdf robot.ron
  hither convert engine.glb engine.stl --up z";

pub(super) const PICK: &str = "\
Examples:
  hither pick scene.ron 640 360
  hither pick engine.glb 200 150 --size 400x300 --view iso --json";

pub(super) const BENCH: &str = "\
Examples:
  hither bench engine.glb --size 1920x1080 --samples 1
  hither bench engine.glb --backend line --turntable --json";

#[cfg(feature = "viewer")]
pub(super) const VIEW: &str = "\
Examples:
  hither view scene.ron
  hither view Fox.glb --animation Walk
  hither view part.stl --backend line --hidden dash";

pub(super) const COMPLETIONS: &str = "\
Examples:
  hither completions bash > ~/.local/share/bash-completion/completions/hither
  hither completions zsh > ~/.zfunc/_hither
  hither completions fish > ~/.config/fish/completions/hither.fish";

#[cfg(test)]
mod tests {
    use clap::error::ErrorKind;
    use clap::{CommandFactory, Parser};

    use crate::args::Cli;

    #[test]
    fn every_command_has_examples_and_each_parses() {
        let top = Cli::command();
        for command in top.get_subcommands().chain([&top]) {
            let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let (_, examples) = examples.split_once("Examples:\n").unwrap();
            for line in examples.split('\n') {
                let words = line.split_whitespace().take_while(|word| !["|", ">"].contains(word));
                let refusal = Cli::try_parse_from(words.map(|word| word.trim_matches('\''))).err();
                assert!(refusal.is_none_or(|it| it.kind() == ErrorKind::DisplayHelp), "{line}");
                assert!(line.split_whitespace().any(|word| word == command.get_name()), "{line}");
            }
        }
    }
}
