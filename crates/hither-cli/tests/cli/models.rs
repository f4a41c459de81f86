//! Real models.

use crate::desk::{Desk, FLAP, in_workspace};

#[test]
#[ignore = "needs ../shared/models"]
fn real_models_draw_with_no_flags() {
    let desk = Desk::with(FLAP);
    for model in [
        "gltf/2CylinderEngine/2CylinderEngine.glb",
        "gltf/Duck/Duck.glb",
        "mesh/fandisk.obj",
        "mesh/bun_zipper.ply",
        "mesh/featuretype.STL",
    ] {
        let path = in_workspace("../shared/models").join(model);
        for flags in ["shaded.png", "lines.png --backend line"] {
            let outcome = desk.run_on(&format!("render -o {flags}"), Some(&path));
            assert_eq!((outcome.code, outcome.stderr.as_str()), (0, ""), "{model}");
        }
        assert!(
            desk.share_drawn("shaded.png") > 0.03 && desk.share_drawn("lines.png") > 0.002,
            "{model}"
        );
    }
}
