//! Warnings about values that a joint cannot take.

use hither_scene::{Joint, JointValue};

use crate::Diagnostic;
use crate::ron::syntax::Value;
use crate::ron::terms::joint;

/// Locating a warning costs a pass over the file, so only this many are spelt out.
const MOST_SPELT: usize = 100;

#[derive(Default)]
pub(super) struct Cautions {
    spelt: Vec<Diagnostic>,
    unspelt: usize,
}

impl Cautions {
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
                    let limit = joint::spell_value(held, joint.kind);
                    format!("{} is past the joint's limit, and is clamped to {limit}", value.text())
                }
                Some(_) => "is past the joint's limits, and is clamped to them".to_owned(),
                None => continue,
            };
            if self.spelt.len() < MOST_SPELT {
                self.spelt.push(blame(value.fault(problem)));
            } else {
                self.unspelt += 1;
            }
            break;
        }
        Ok(())
    }

    pub(super) fn into_warnings(mut self) -> Vec<Diagnostic> {
        let more = self.unspelt;
        let last = self.spelt.pop_if(|_| more > 0);
        self.spelt.extend(last.map(|it| it.about(format_args!("as with {more} more after it"))));
        self.spelt
    }
}
