//! A reader's error. It gains a place as it propagates, and becomes a `Diagnostic` once it has a file.

use std::fmt::Display;
use std::path::Path;

use hither_geom::InvalidValue;
use hither_mesh::MeshError;
use hither_scene::{Limit, LimitExceeded, SceneError};

use crate::{Diagnostic, Place};

/// Boxed, so that the results of inner loops fit in registers.
#[derive(Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    place: Place,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Malformed(String),
    Refused(SceneError),
    /// A bound that follows from a limit.
    Excessive(Limit, String),
}

impl Fault {
    #[cold]
    pub(crate) fn new(message: impl Display) -> Self {
        Cause::Malformed(message.to_string()).into()
    }

    /// For what a higher `limit` would allow.
    pub(crate) fn excessive(limit: Limit, message: impl Display) -> Self {
        Cause::Excessive(limit, message.to_string()).into()
    }

    /// Fails with `message` unless `holds`.
    #[inline]
    pub(crate) fn require(holds: bool, message: impl Display) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::new(message)) }
    }

    /// Gives it a place, unless it already has a closer one.
    pub(crate) fn at(mut self, place: Place) -> Self {
        if self.0.place == Place::Whole {
            self.0.place = place;
        }
        self
    }

    /// As [`Fault::at`], for an element of a structure.
    pub(crate) fn at_element(self, element: impl Display) -> Self {
        self.at(Place::Element(element.to_string()))
    }

    /// Says first what it is about.
    pub(crate) fn about(mut self, subject: impl Display) -> Self {
        if let Cause::Malformed(message) | Cause::Excessive(_, message) = &mut self.0.cause {
            *message = format!("{subject}: {message}");
        }
        self
    }

    pub(crate) fn in_file(self, file: &Path) -> Diagnostic {
        let Details { place, cause } = *self.0;
        match cause {
            Cause::Malformed(message) => Diagnostic::new(file, place, message),
            Cause::Excessive(limit, message) => {
                Diagnostic::new(file, place, message).caused_by(limit)
            }
            Cause::Refused(refusal) => Diagnostic::refused(file, place, refusal),
        }
    }
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self(Box::new(Details { place: Place::Whole, cause }))
    }
}

impl From<SceneError> for Fault {
    fn from(refusal: SceneError) -> Self {
        Cause::Refused(refusal).into()
    }
}

impl From<LimitExceeded> for Fault {
    fn from(limit: LimitExceeded) -> Self {
        SceneError::from(limit).into()
    }
}

impl From<InvalidValue> for Fault {
    fn from(invalid: InvalidValue) -> Self {
        Self::new(invalid)
    }
}

impl From<MeshError> for Fault {
    fn from(error: MeshError) -> Self {
        Self::new(error)
    }
}
