//! From one time to another: shifting, speeding up and repeating.

use hither_geom::InvalidValue;

/// What happens after the end.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "loop mode")]
pub enum Repeat {
    /// The last pose holds.
    #[default]
    Once,
    /// It plays again from the start.
    Loop,
    /// It plays backwards, then forwards, and so on.
    PingPong,
}

impl Repeat {
    /// The time from 0 to `period` that `time` stands for. [`Repeat::Once`] leaves it as it is.
    pub fn wrap(self, time: f64, period: f64) -> f64 {
        match self {
            _ if period <= 0.0 || !time.is_finite() => time,
            Self::Once => time,
            Self::Loop => time.rem_euclid(period),
            Self::PingPong => period - (time.rem_euclid(2.0 * period) - period).abs(),
        }
    }
}

/// Gives a track a time of its own. The default is the animation's.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clock {
    /// Its time when the animation starts, in seconds. A negative one is a delay.
    pub phase: f64,
    /// How many of its seconds pass in one of the animation's. A negative speed runs backwards,
    /// starting from the end if there is no phase.
    pub speed: f64,
    /// What follows the end of its period.
    pub repeat: Repeat,
    /// In its own seconds. By default it is the duration of the keys or clock that it drives.
    pub period: Option<f64>,
}

impl Default for Clock {
    fn default() -> Self {
        Repeat::Once.into()
    }
}

impl From<Repeat> for Clock {
    fn from(repeat: Repeat) -> Self {
        Self { phase: 0.0, speed: 1.0, repeat, period: None }
    }
}

impl Clock {
    /// Sets the phase.
    #[must_use]
    pub fn with_phase(self, phase: f64) -> Self {
        Self { phase, ..self }
    }

    /// Sets the speed.
    #[must_use]
    pub fn with_speed(self, speed: f64) -> Self {
        Self { speed, ..self }
    }

    /// Its own time at `outer`, if what it times is `length` long.
    pub(super) fn time(&self, outer: f64, length: f64) -> f64 {
        let period = self.period.unwrap_or(length);
        self.repeat.wrap(self.start(period) + self.speed * outer, period)
    }

    /// A clock that repeats comes round to the end by itself.
    fn start(&self, period: f64) -> f64 {
        let is_rewinding = self.repeat == Repeat::Once && self.speed < 0.0 && self.phase == 0.0;
        if is_rewinding { period } else { self.phase }
    }

    /// How long it takes to stop, or to come round again.
    pub(super) fn duration(&self, length: f64) -> f64 {
        let period = self.period.unwrap_or(length).max(0.0);
        let way = match self.repeat {
            Repeat::Once if self.speed < 0.0 => self.start(period),
            Repeat::Once => period - self.phase,
            Repeat::Loop => period,
            Repeat::PingPong => 2.0 * period,
        };
        Some(way / self.speed.abs()).filter(|time| time.is_finite()).map_or(0.0, |it| it.max(0.0))
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::finite("phase", self.phase)?;
        InvalidValue::finite("speed", self.speed)?;
        self.period.map_or(Ok(()), |period| InvalidValue::non_negative("period", period))
    }
}
