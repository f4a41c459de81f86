//! The `serde` feature, in two text formats and one that does not describe itself.

#![expect(clippy::unwrap_used, reason = "a test fails by panicking")]

mod damage;
mod game;
mod requests;
mod scenes;
mod values;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// `value` after a trip through each format.
fn round_trips<T: Serialize + DeserializeOwned>(value: &T) -> [T; 3] {
    let named = ron::ser::PrettyConfig::new().struct_names(true);
    let (json, ron) = (to_json(value), ron::ser::to_string_pretty(value, named).unwrap());
    [
        serde_json::from_str(&json).unwrap(),
        ron::from_str(&ron).unwrap(),
        postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap(),
    ]
}

/// A game that version 1 of the snapshot saved. It is never rewritten, since it stands for the
/// saved games that exist.
fn saved_game() -> String {
    std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/serde/version-1.json")).unwrap()
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap()
}

#[track_caller]
fn assert_refused<T: DeserializeOwned>(json: &str, cause: &str) {
    let Err(error) = serde_json::from_str::<T>(json) else { panic!("accepted, despite {cause}") };
    assert!(error.to_string().contains(cause), "{error}");
}
