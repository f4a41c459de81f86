//! `hither render` as a program: `render SCENE OUT view=iso joint=elbow=-60 shadows`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let words: Vec<_> = std::env::args().collect();
    let [_, scene, output, options @ ..] = &words[..] else {
        return Err("SCENE OUT [NAME=VALUE]...".into());
    };
    let mut request = hither::Request::new();
    for (name, value) in options.iter().map(|it| it.split_once('=').unwrap_or((it, "true"))) {
        request.set(name, value)?;
    }
    hither::Session::open(scene, request)?.save(output)?.iter().for_each(|it| eprintln!("{it}"));
    Ok(())
}
