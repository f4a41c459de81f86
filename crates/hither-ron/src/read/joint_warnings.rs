//! Warnings about values that a joint cannot take.

use hither_formats::Diagnostic;
use hither_formats::internal::Warnings;
use hither_scene::{Joint, JointValue};

use crate::syntax::Value;
use crate::terms::joint;

#[derive(Default)]
pub(super) struct JointWarnings(pub Warnings);

impl JointWarnings {
    /// Warns of the first of `values` that `joint` would not take. `blame` says whose they are.
    pub(super) fn check<'a>(
        &mut self,
        joint: &Joint,
        values: impl IntoIterator<Item = Value<'a>>,
        blame: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Result<(), Diagnostic> {
        for value in values {
            let problem = match joint::held(joint, joint::read_value(value, joint.kind)?) {
                _ if joint.follows.is_some() => "has no effect on a joint that follows".to_owned(),
                Some(held @ JointValue::Amount(_)) => {
                    let limit = joint::format_value(held, joint.kind);
                    format!("{} is past the joint's limit, and is clamped to {limit}", value.text())
                }
                Some(_) => "is past the joint's limits, and is clamped to them".to_owned(),
                None => continue,
            };
            self.0.add(|| blame(value.fault(problem)));
            break;
        }
        Ok(())
    }
}
