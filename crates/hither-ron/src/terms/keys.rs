//! The keys of a track, whatever their values mean.

use glam::{DVec2, DVec4};
use hither_formats::Diagnostic;
use hither_scene::{Animatable, Easing, Interpolation, Keyframe, Keyframes, Tangents};

use crate::syntax::{Fields, Record, Term, Value, list};

/// What lies between keys.
#[derive(Clone, Copy, PartialEq)]
enum Between {
    Linear,
    Step,
    Cubic,
    Eased(Easing),
}

const WORDS: [(&str, Between); 6] = [
    ("Linear", Between::Linear),
    ("Step", Between::Step),
    ("Cubic", Between::Cubic),
    ("EaseIn", Between::Eased(Easing::In)),
    ("EaseOut", Between::Eased(Easing::Out)),
    ("EaseInOut", Between::Eased(Easing::InOut)),
];

impl Term for Between {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let variant = value.variant("Linear")?;
        if variant.name == "Bezier" {
            let [x1, y1, x2, y2] = variant.arguments.read::<DVec4>()?.to_array();
            return Ok(Self::Eased(Easing::Bezier([DVec2::new(x1, y1), DVec2::new(x2, y2)])));
        }
        let unknown = || variant.unknown(WORDS.map(|(word, _)| word).into_iter().chain(["Bezier"]));
        let (_, between) =
            WORDS.iter().find(|(word, _)| *word == variant.name).ok_or_else(unknown)?;
        variant.fields(&[]).map(|_| *between)
    }

    fn spell(&self) -> String {
        if let Self::Eased(Easing::Bezier([a, b])) = self {
            return format!("Bezier{}", [a.x, a.y, b.x, b.y].spell());
        }
        WORDS.iter().find(|(_, between)| between == self).unwrap_or(&WORDS[0]).0.to_owned()
    }
}

/// Keys whose values have not been read yet.
pub(crate) struct Typed<'a> {
    /// The track that they are a field of.
    pub track: &'a Fields<'a>,
    pub whole: Value<'a>,
    between: Between,
    pub keys: Vec<TypedKey<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct TypedKey<'a> {
    time: f64,
    pub value: Value<'a>,
    pub tangents: Option<[Value<'a>; 2]>,
}

impl<'a> Typed<'a> {
    /// Reads one field of `track`.
    pub(crate) fn new(track: &'a Fields<'a>, whole: Value<'a>) -> Result<Self, Diagnostic> {
        let between = track.or("interpolation", Between::Linear)?;
        let kind = "keys of `(time, value)`; cubic ones may add an arriving and a leaving tangent";
        let mut keys = Vec::<TypedKey>::new();
        for item in whole.items()? {
            let (time, value, tangents) = match item.tuple(kind)?[..] {
                [time, value] => (time.read::<f64>()?, value, None),
                [time, value, arriving, leaving] if between == Between::Cubic => {
                    (time.read()?, value, Some([arriving, leaving]))
                }
                _ => return Err(item.must_be(kind)),
            };
            if let Some(before) = keys.last().map(|key| key.time).filter(|&before| time < before) {
                return Err(item.fault(format_args!(
                    "must be in order of time, but the key at {time} follows the one at {before}"
                )));
            }
            keys.push(TypedKey { time, value, tangents });
        }
        Ok(Self { track, whole, between, keys })
    }

    /// The same with only one key.
    pub(crate) fn with_only(&self, key: TypedKey<'a>) -> Self {
        Self { keys: vec![key], ..*self }
    }

    /// `read` is given both values and tangents.
    pub(super) fn keys<T: Animatable>(
        &self,
        read: impl Fn(Value<'a>) -> Result<T, Diagnostic>,
    ) -> Result<Keyframes<T>, Diagnostic> {
        let (mut keys, mut tangents) = (Vec::new(), Vec::new());
        for key in &self.keys {
            let value = read(key.value)?;
            keys.push(Keyframe { time: key.time, value });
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
            Between::Eased(easing) => Interpolation::Eased(easing),
        };
        Keyframes::new(keys, interpolation).map_err(|invalid| {
            self.track.value(invalid.field).unwrap_or(self.whole).refused(invalid)
        })
    }
}

/// The field `name` of a track, and its `interpolation`.
pub(super) fn spell<T: Animatable, S: Term>(
    name: &str,
    keys: &Keyframes<T>,
    term: impl Fn(T) -> S,
) -> Record {
    let (between, tangents) = match keys.interpolation() {
        Interpolation::Step => (Between::Step, &[][..]),
        Interpolation::Cubic(tangents) => (Between::Cubic, &tangents[..]),
        Interpolation::Eased(easing) => (Between::Eased(*easing), &[][..]),
        _ => (Between::Linear, &[][..]),
    };
    let spell = |value| term(value).spell();
    let key = |(index, key): (usize, &Keyframe<T>)| {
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
