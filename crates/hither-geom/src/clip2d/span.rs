//! Stretches of a segment or a curve, by the parameter that runs from 0 to 1 along it.

use glam::DVec2;

use super::Side;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub(super) start: f64,
    pub(super) end: f64,
}

impl Span {
    pub(super) const WHOLE: Self = Self { start: 0.0, end: 1.0 };

    pub(super) fn between(a: f64, b: f64) -> Self {
        Self { start: a.min(b), end: a.max(b) }
    }

    pub(super) fn length(self) -> f64 {
        self.end - self.start
    }

    /// The parameter a `fraction` of the way through.
    pub(super) fn at(self, fraction: f64) -> f64 {
        self.start * (1.0 - fraction) + self.end * fraction
    }

    /// The part that is inside a line, given how deep inside it the segment's two ends are.
    pub(super) fn narrowed(self, [first, second]: [f64; 2]) -> Option<Self> {
        let crossing = first / (first - second);
        let span = match (first >= 0.0, second >= 0.0) {
            (true, true) => self,
            (false, true) => Self { start: self.start.max(crossing), ..self },
            (true, false) => Self { end: self.end.min(crossing), ..self },
            (false, false) => return None,
        };
        (span.start <= span.end).then_some(span)
    }

    /// This stretch of a segment. An end that is not cut comes back bit for bit.
    pub(super) fn of_segment(self, [from, to]: [DVec2; 2]) -> [DVec2; 2] {
        [self.start, self.end].map(|t| if t == 1.0 { to } else { from + (to - from) * t })
    }
}

/// The stretches of 0 to 1 that are on `side`, in order, given those that are `inside`, which may
/// overlap or overshoot. Stretches and gaps no longer than `slack` are ignored.
pub(super) fn kept(mut inside: Vec<Span>, slack: f64, side: Side) -> Vec<Span> {
    inside.retain(|span| span.end > 0.0 && span.start < 1.0);
    inside.sort_by(|a, b| a.start.total_cmp(&b.start));
    inside.dedup_by(|next, span| {
        let joined = next.start - span.end <= slack;
        if joined {
            span.end = span.end.max(next.end);
        }
        joined
    });
    inside.retain_mut(|span| {
        let touches = span.end.min(1.0) - span.start.max(0.0) <= slack;
        span.start = if span.start <= slack { 0.0 } else { span.start };
        span.end = if span.end >= 1.0 - slack { 1.0 } else { span.end };
        !touches
    });
    match side {
        Side::Inside => inside,
        Side::Outside => gaps(&inside),
    }
}

fn gaps(spans: &[Span]) -> Vec<Span> {
    let starts = [0.0].into_iter().chain(spans.iter().map(|span| span.end));
    let ends = spans.iter().map(|span| span.start).chain([1.0]);
    starts.zip(ends).map(|(start, end)| Span { start, end }).filter(|s| s.length() > 0.0).collect()
}
