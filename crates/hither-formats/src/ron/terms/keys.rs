//! The keys of a track.

use glam::{DQuat, DVec3};
use hither_scene::{Channel, Interpolation, Joint, JointKind, Key, Keyed, Keys, Tangents};

use super::rotation::Rotation;
use super::transform::Scale;
use crate::Diagnostic;
use crate::ron::syntax::{Angle, Fields, Record, Term, Value, list, words};

/// The fields of a track whose keys are parts of a transform.
pub(crate) const TRANSFORMS: &[&str] = &["translate", "rotate", "scale"];

/// The one whose keys are values of a joint.
pub(crate) const JOINT: &[&str] = &["joint"];

/// What lies between keys.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Between {
    Linear,
    Step,
    Cubic,
}

words!(Between: Linear, Step, Cubic);

/// Keys whose values have not been read yet.
struct Typed<'a> {
    whole: Value<'a>,
    between: Between,
    keys: Vec<TypedKey<'a>>,
}

struct TypedKey<'a> {
    time: f64,
    value: Value<'a>,
    tangents: Option<[Value<'a>; 2]>,
}

/// Reads one field of `track` that holds keys, for a node that has the given joint.
pub(crate) fn read(
    track: &Fields,
    channel: Value,
    joint: Option<&Joint>,
) -> Result<Channel, Diagnostic> {
    let typed = Typed::new(channel, track.or("interpolation", Between::Linear)?)?;
    match (channel.field, joint.map(|joint| joint.kind)) {
        ("translate", _) => typed.keys(Value::read).map(Channel::Translation),
        ("rotate", _) => read_rotation(&typed),
        ("scale", _) => typed.keys(|value| Ok(Scale::read(value)?.0)).map(Channel::Scale),
        (_, Some(JointKind::Hinge)) => {
            typed.keys(|value| Ok(Angle::read(value)?.0)).map(Channel::Joint)
        }
        (_, Some(_)) => typed.keys(Value::read).map(Channel::Joint),
        (_, None) => Err(channel.fault("is animated on a node that has no joint")),
    }
}

/// Angles are interpolated as angles wherever all the keys allow, so they turn as far as they say.
fn read_rotation(typed: &Typed) -> Result<Channel, Diagnostic> {
    let values = typed
        .keys
        .iter()
        .flat_map(|key| [key.value].into_iter().chain(key.tangents.into_iter().flatten()));
    let rotations = values.map(Rotation::read).collect::<Result<Vec<_>, _>>()?;
    let angle_about = |wanted, rotation| match rotation {
        Rotation::About { axis, angle } if axis == wanted => Some(angle),
        _ => None,
    };
    let angles = |rotation| match rotation {
        Rotation::About { axis, angle } if DVec3::AXES.contains(&axis) => Some(axis * angle),
        Rotation::RollPitchYaw(angles) => Some(angles),
        _ => None,
    };
    if let Some(&Rotation::About { axis, .. }) = rotations.first()
        && rotations.iter().all(|&rotation| angle_about(axis, rotation).is_some())
    {
        let angles =
            typed.keys(|value| Ok(angle_about(axis, value.read()?).unwrap_or_default()))?;
        return Ok(Channel::Spin { axis, angles });
    }
    if rotations.iter().all(|&rotation| angles(rotation).is_some()) {
        let keys = typed.keys(|value| Ok(angles(value.read()?).unwrap_or_default()))?;
        return Ok(Channel::RollPitchYaw(keys));
    }
    for key in &typed.keys {
        Rotation::read_unit(key.value)?;
        for tangent in key.tangents.into_iter().flatten() {
            if !matches!(tangent.read()?, Rotation::Quaternion(_)) {
                return Err(tangent.must_be("a `Quaternion` as a tangent among keys like these"));
            }
        }
    }
    typed.keys(|value| Ok(Rotation::read(value)?.quaternion())).map(Channel::Rotation)
}

impl<'a> Typed<'a> {
    fn new(whole: Value<'a>, between: Between) -> Result<Self, Diagnostic> {
        let kind = "keys of `(time, value)`; cubic ones may add an arriving and a leaving tangent";
        let key = |item: Value<'a>| {
            let (time, value, tangents) = match item.tuple(kind)?[..] {
                [time, value] => (time, value, None),
                [time, value, arriving, leaving] if between == Between::Cubic => {
                    (time, value, Some([arriving, leaving]))
                }
                _ => return Err(item.must_be(kind)),
            };
            Ok(TypedKey { time: time.read()?, value, tangents })
        };
        let keys = whole.items()?.into_iter().map(key).collect::<Result<_, _>>()?;
        Ok(Self { whole, between, keys })
    }

    fn keys<T: Keyed>(
        &self,
        read: impl Fn(Value<'a>) -> Result<T, Diagnostic>,
    ) -> Result<Keys<T>, Diagnostic> {
        let (mut keys, mut tangents) = (Vec::new(), Vec::new());
        for key in &self.keys {
            let value = read(key.value)?;
            keys.push(Key { time: key.time, value });
            let [arriving, leaving] = match key.tangents {
                Some([arriving, leaving]) => [read(arriving)?, read(leaving)?],
                None => [T::STILL; 2],
            };
            tangents.push(Tangents { arriving, leaving });
        }
        let interpolation = match self.between {
            Between::Linear => Interpolation::Linear,
            Between::Step => Interpolation::Step,
            Between::Cubic => Interpolation::Cubic(tangents),
        };
        Keys::new(keys, interpolation).map_err(|invalid| self.whole.refused(invalid))
    }
}

/// The fields of a track that hold `channel`. `None` if it has no spelling, or no effect.
pub(crate) fn spell(channel: &Channel, joint: Option<&Joint>) -> Option<Record> {
    Some(match channel {
        Channel::Translation(keys) => spell_keys("translate", keys, |offset| offset),
        Channel::Rotation(keys) => spell_keys::<DQuat, _>("rotate", keys, Rotation::Quaternion),
        Channel::Spin { axis, angles } => match axis.try_normalize() {
            Some(axis) => spell_keys("rotate", angles, |angle| Rotation::About { axis, angle }),
            None => spell_keys("rotate", angles, |_| Rotation::RollPitchYaw(DVec3::ZERO)),
        },
        Channel::RollPitchYaw(keys) => spell_keys("rotate", keys, Rotation::RollPitchYaw),
        Channel::Scale(keys) => spell_keys("scale", keys, Scale),
        Channel::Joint(keys) => match joint?.kind {
            JointKind::Hinge => spell_keys("joint", keys, Angle),
            _ => spell_keys("joint", keys, |length| length),
        },
        _ => return None,
    })
}

fn spell_keys<T: Keyed, S: Term>(name: &str, keys: &Keys<T>, term: impl Fn(T) -> S) -> Record {
    let (between, tangents) = match keys.interpolation() {
        Interpolation::Step => (Between::Step, &[][..]),
        Interpolation::Cubic(tangents) => (Between::Cubic, &tangents[..]),
        _ => (Between::Linear, &[][..]),
    };
    let spell = |value| term(value).spell();
    let key = |(index, key): (usize, &Key<T>)| {
        let (time, value) = (key.time.spell(), spell(key.value));
        match tangents.get(index) {
            Some(pair) => {
                format!("({time}, {value}, {}, {})", spell(pair.arriving), spell(pair.leaving))
            }
            None => format!("({time}, {value})"),
        }
    };
    let keys = list(keys.keys().iter().enumerate().map(key));
    Record::default().unless("interpolation", between, Between::Linear).spelt(name, Some(keys))
}
