//! The keys of a track, whatever their values mean.

use glam::{DVec2, DVec4};
use hither_formats::Diagnostic;
use hither_scene::{Animatable, Easing, Interpolation, Keyframe, Keyframes, Tangents};

use crate::syntax::{Fields, Record, Term, Value, list};

/// How keys are interpolated.
#[derive(Clone, Copy, PartialEq)]
enum InterpolationKind {
    Linear,
    Step,
    Cubic,
    Eased(Easing),
}

const WORDS: [(&str, InterpolationKind); 6] = [
    ("Linear", InterpolationKind::Linear),
    ("Step", InterpolationKind::Step),
    ("Cubic", InterpolationKind::Cubic),
    ("EaseIn", InterpolationKind::Eased(Easing::In)),
    ("EaseOut", InterpolationKind::Eased(Easing::Out)),
    ("EaseInOut", InterpolationKind::Eased(Easing::InOut)),
];

impl Term for InterpolationKind {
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

    fn format(&self) -> String {
        if let Self::Eased(Easing::Bezier([a, b])) = self {
            return format!("Bezier{}", [a.x, a.y, b.x, b.y].format());
        }
        WORDS.iter().find(|(_, between)| between == self).unwrap_or(&WORDS[0]).0.to_owned()
    }
}

/// Keys whose values have not been read yet.
pub(crate) struct ParsedKeys<'a> {
    /// The track that they are a field of.
    pub track: &'a Fields<'a>,
    pub whole: Value<'a>,
    between: InterpolationKind,
    pub keys: Vec<ParsedKey<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct ParsedKey<'a> {
    time: f64,
    pub value: Value<'a>,
    pub tangents: Option<[Value<'a>; 2]>,
}

impl<'a> ParsedKeys<'a> {
    /// Reads one field of `track`.
    pub(crate) fn new(track: &'a Fields<'a>, whole: Value<'a>) -> Result<Self, Diagnostic> {
        let between = track.or("interpolation", InterpolationKind::Linear)?;
        let kind = "keys of `(time, value)`; cubic ones may add an arriving and a leaving tangent";
        let mut keys = Vec::<ParsedKey>::new();
        for item in whole.items()? {
            let (time, value, tangents) = match item.tuple(kind)?[..] {
                [time, value] => (time.read::<f64>()?, value, None),
                [time, value, arriving, leaving] if between == InterpolationKind::Cubic => {
                    (time.read()?, value, Some([arriving, leaving]))
                }
                _ => return Err(item.must_be(kind)),
            };
            if let Some(before) = keys.last().map(|key| key.time).filter(|&before| time < before) {
                return Err(item.fault(format_args!(
                    "must be in order of time, but the key at {time} follows the one at {before}"
                )));
            }
            keys.push(ParsedKey { time, value, tangents });
        }
        Ok(Self { track, whole, between, keys })
    }

    /// The same with only one key.
    pub(crate) fn with_only(&self, key: ParsedKey<'a>) -> Self {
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
            InterpolationKind::Linear => Interpolation::Linear,
            InterpolationKind::Step => Interpolation::Step,
            InterpolationKind::Cubic => Interpolation::Cubic(tangents),
            InterpolationKind::Eased(easing) => Interpolation::Eased(easing),
        };
        Keyframes::new(keys, interpolation).map_err(|invalid| {
            self.track.value(invalid.field).unwrap_or(self.whole).refused(invalid)
        })
    }
}

/// The field `name` of a track, and its `interpolation`.
pub(super) fn format<T: Animatable, S: Term>(
    name: &str,
    keys: &Keyframes<T>,
    term: impl Fn(T) -> S,
) -> Record {
    let (between, tangents) = match keys.interpolation() {
        Interpolation::Step => (InterpolationKind::Step, &[][..]),
        Interpolation::Cubic(tangents) => (InterpolationKind::Cubic, &tangents[..]),
        Interpolation::Eased(easing) => (InterpolationKind::Eased(*easing), &[][..]),
        _ => (InterpolationKind::Linear, &[][..]),
    };
    let format = |value| term(value).format();
    let key = |(index, key): (usize, &Keyframe<T>)| {
        let (time, value) = (key.time.format(), format(key.value));
        match tangents.get(index) {
            Some(pair) => {
                format!("({time}, {value}, {}, {})", format(pair.arriving), format(pair.leaving))
            }
            None => format!("({time}, {value})"),
        }
    };
    let keys = list(keys.keys().iter().enumerate().map(key));
    Record::default()
        .unless("interpolation", between, InterpolationKind::Linear)
        .formatted(name, Some(keys))
}
