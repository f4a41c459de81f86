//! The clocks that give tracks times of their own.

use hither_formats::Diagnostic;
use hither_scene::{Clock, Repeat};

use crate::syntax::{Fields, Record, Term, Value, words};

/// The fields of one clock.
const OWN: [&str; 4] = ["repeat", "phase", "speed", "period"];

/// The fields of a track that time it.
pub(crate) const FIELDS: [&str; 5] = [OWN[0], OWN[1], OWN[2], OWN[3], "clocks"];

words!(Repeat: Once, Loop, PingPong);

/// A track's clocks, innermost first. `usual` is how it repeats if it does not say.
pub(crate) fn read(track: &Fields, usual: Repeat) -> Result<Vec<Clock>, Diagnostic> {
    OWN.iter().try_for_each(|name| track.one_of(&["clocks", name]).map(drop))?;
    let is_timed = usual != Repeat::Once || OWN.iter().any(|name| track.value(name).is_some());
    let own = is_timed.then(|| read_one(track, usual)).transpose()?;
    track.or("clocks", Vec::from_iter(own))
}

pub(crate) fn format(clocks: &[Clock]) -> Record {
    match clocks {
        [only] if *only != Clock::default() => format_one(only),
        _ => Record::default().unless("clocks", clocks.to_vec(), Vec::new()),
    }
}

fn read_one(fields: &Fields, usual: Repeat) -> Result<Clock, Diagnostic> {
    let mut clock = Clock::from(fields.or("repeat", usual)?);
    clock.phase = fields.or("phase", clock.phase)?;
    clock.speed = fields.or("speed", clock.speed)?;
    clock.period = fields.get("period")?;
    clock.validate().map(|()| clock).map_err(|invalid| fields.refused(invalid))
}

fn format_one(clock: &Clock) -> Record {
    Record::default()
        .unless("repeat", clock.repeat, Repeat::Once)
        .unless("phase", clock.phase, 0.0)
        .unless("speed", clock.speed, 1.0)
        .maybe("period", clock.period)
}

impl Term for Clock {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        read_one(&value.fields("Clock", &OWN)?, Repeat::Once)
    }

    fn format(&self) -> String {
        format_one(self).to_string()
    }
}
