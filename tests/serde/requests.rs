//! Requests and reports.

use hither::glam::DVec2;
use hither::internal::Flag;
use hither::*;

use crate::{assert_refused, round_trips, to_json};

const ARM: &str = r#"Scene(
    nodes: [(name: "hip", joint: Ball(cone: 70), children: [
        (name: "knee", joint: Hinge(limits: (-90, inf)), shape: Box(size: (1, 1, 1))),
    ])],
    animations: {"kick": [(node: "hip/knee", joint: [(0, 0), (1, 45)])]},
)"#;

#[test]
fn a_request_keeps_every_option() {
    let all = [
        "size=64x48 backend=both view=cabinet azimuth=0.1 elevation=-3 projection=parallel up=z \
         layers=a,b background=#1234 samples=8 shadows=false ambient_occlusion=true exposure=0.3 \
         tone_map=filmic flat=true simd=scalar hidden=dash edges=crease,all crease=12 \
         line_width=0.7 line_color=teal show_edges=true section=1,2,3,4 cut_away=true \
         cap_color=red explode=0.5 explode_axis=1,1,0 explode_depth=2 animation=kick time=0.1 \
         repeat=ping-pong joint=knee=-60 joint=hip=1,2,3 frames=3..9 fps=29.97 turntable=2",
        "sheet=first paper=A3-portrait units=in scale=1:2.5",
        "camera=true turntable=true animation=007 channels=ids,depth vector=true simd=auto \
         line_color=linear:0.1,0.2,3,1 time=1e-7 exposure=0.30000000000000004",
    ];
    for options in all {
        let mut pairs = options.split_whitespace().map(|it| it.split_once('=').unwrap());
        let request = pairs.try_fold(Request::new(), |it, (name, value)| it.with(name, value));
        let request = request.unwrap();
        round_trips(&request).iter().for_each(|back| assert_eq!(back, &request));
    }
    for Flag { name, .. } in Flag::ALL {
        assert!(all.concat().contains(&format!("{name}=")), "`{name}` is not tried");
    }
}

#[test]
fn a_request_may_leave_fields_out_and_is_validated() {
    let mut expected = Request::new();
    (expected.view, expected.samples) = (Some(Framing::ISOMETRIC), Some(Samples::Eight));
    (expected.flat, expected.layers) = (true, vec!["a,b".into()]);
    expected.joint.push(NamedJoint::new("knee", -60.0));
    let json = r#"{"view":"iso","layers":["a,b"],"samples":8,"flat":true,"joint":["knee=-60"]}"#;
    assert_eq!(serde_json::from_str::<Request>(json).unwrap(), expected);
    assert_eq!(to_json(&expected), json);
    let text = r#"(view: "iso", samples: "8", flat: true, layers: ["a,b"], joint: "knee=-60")"#;
    assert_eq!(ron::from_str::<Request>(text).unwrap(), expected);

    assert_refused::<Request>(r#"{"crease": 200}"#, "`crease` cannot be `200`");
    assert_refused::<Request>(r#"{"cut_away": true}"#, "`cut_away` needs `section`");
    assert_refused::<Request>(r#"{"size": [640, 480]}"#, "`size` takes one value");
    assert_refused::<Request>(r#"{"joint": [["a", 1]]}"#, "only text and numbers");
    assert_refused::<Request>(r#"{"output": "a.png"}"#, "no option `output`");
    expected.view = Some(Framing::ISOMETRIC.with_margin(0.2));
    assert!(serde_json::to_string(&expected).is_err());
}

#[test]
fn an_error_names_the_type_that_was_expected() {
    assert_refused::<Framing>(r#""iso""#, "expected struct Framing");
}

#[test]
fn a_report_has_the_form_that_the_command_prints() {
    let scene = Loader::default().load_bytes("arm.ron", ARM.as_bytes()).unwrap().scene;
    let mut session = Session::new(scene, Request::new().with("joint", "hip=10,20,30").unwrap());
    let value = |json: &str| serde_json::from_str::<serde_json::Value>(json).unwrap();

    let info = session.info().unwrap();
    assert_eq!((info.joints.len(), info.animations.len()), (2, 1));
    assert_eq!(value(&to_json(&info)), value(&info.to_json()));
    round_trips(&info).iter().for_each(|back| assert_eq!(back, &info));

    let pick = session.pick(Moment::Still, DVec2::new(640.0, 360.0)).unwrap().unwrap();
    assert_eq!(value(&to_json(&pick)), value(&Pick::to_json(Some(&pick))));
    round_trips(&pick).iter().for_each(|back| assert_eq!(back, &pick));
}
