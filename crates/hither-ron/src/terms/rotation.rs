//! The ways to write a rotation.

use glam::{DQuat, DVec3, DVec4};
use hither_formats::Diagnostic;
use hither_geom::{InvalidValue, roll_pitch_yaw};

use crate::syntax::{Angle, Record, Term, Value};

/// A quaternion whose squared length is this close to 1 was meant as it stands, and keeps its bits.
const AS_GOOD_AS_UNIT: f64 = 1e-6;

const AXES: [&str; 3] = ["X", "Y", "Z"];

/// A rotation as it was typed, in radians. Unlike a quaternion, it can hold several turns.
#[derive(Clone, Copy)]
pub(super) enum Rotation {
    About { axis: DVec3, angle: f64 },
    RollPitchYaw(DVec3),
    Quaternion(DQuat),
}

impl Rotation {
    /// The plainest form that gives exactly `quaternion`.
    pub(super) fn of(quaternion: DQuat) -> Self {
        let about = |axis: DVec3| {
            let angle = 2.0 * libm::atan2(quaternion.xyz().dot(axis), quaternion.w);
            Self::About { axis, angle: Angle(angle).rounded().0 }
        };
        let exact = DVec3::AXES.map(about).into_iter().find(|r| r.quaternion() == quaternion);
        exact.unwrap_or(Self::Quaternion(quaternion))
    }

    pub(super) fn quaternion(self) -> DQuat {
        match self {
            Self::About { axis, angle } => DQuat::from_axis_angle(axis, angle),
            Self::RollPitchYaw(angles) => roll_pitch_yaw(angles.x, angles.y, angles.z),
            Self::Quaternion(quaternion) => quaternion,
        }
    }

    /// Reads a rotation of any form as a unit quaternion.
    pub(super) fn read_unit(value: Value) -> Result<DQuat, Diagnostic> {
        let quaternion = Self::read(value)?.quaternion();
        if (quaternion.length_squared() - 1.0).abs() <= AS_GOOD_AS_UNIT {
            return Ok(quaternion);
        }
        let unit = DVec4::from(quaternion).try_normalize();
        unit.map(DQuat::from_vec4).ok_or_else(|| value.fault("must not be a zero quaternion"))
    }
}

impl Term for Rotation {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let variant = value.variant("Y(90)")?;
        let arguments = variant.arguments;
        if let Some(axis) = AXES.iter().position(|&name| name == variant.name) {
            let Angle(angle) = arguments.single("one angle in round brackets")?.read()?;
            return Ok(Self::About { axis: DVec3::AXES[axis], angle });
        }
        match variant.name {
            "AxisAngle" => {
                let fields = variant.fields(&["axis", "angle"])?;
                let axis = InvalidValue::direction("axis", fields.or("axis", DVec3::Y)?);
                let axis = axis.map_err(|invalid| fields.refused(invalid))?;
                Ok(Self::About { axis, angle: fields.or("angle", Angle(0.0))?.0 })
            }
            "RollPitchYaw" => {
                Ok(Self::RollPitchYaw(arguments.read::<DVec3>()?.map(f64::to_radians)))
            }
            "Quaternion" => Ok(Self::Quaternion(DQuat::from_vec4(arguments.read()?))),
            _ => Err(variant.unknown(AXES.into_iter().chain([
                "AxisAngle",
                "RollPitchYaw",
                "Quaternion",
            ]))),
        }
    }

    fn format(&self) -> String {
        match *self {
            Self::About { axis, angle } => match DVec3::AXES.iter().position(|&a| a == axis) {
                Some(axis) => format!("{}({})", AXES[axis], Angle(angle).format()),
                None => {
                    let record = Record::named("AxisAngle").with("axis", &axis);
                    record.with("angle", &Angle(angle)).to_string()
                }
            },
            Self::RollPitchYaw(angles) => {
                format!("RollPitchYaw{}", angles.to_array().map(Angle).format())
            }
            Self::Quaternion(quaternion) => {
                format!("Quaternion{}", DVec4::from(quaternion).format())
            }
        }
    }
}
