//! Asking for memory before it is needed, since an allocation that fails ends the program.

use crate::InvalidValue;

/// Fewer bytes than this are taken on trust, so that ordinary work makes no trial.
const TRUSTED: u64 = 1 << 27;

/// Whether the system would now grant so many bytes. None is touched, so it costs microseconds.
pub fn fits_in_memory(bytes: u64) -> bool {
    bytes < TRUSTED || usize::try_from(bytes).is_ok_and(is_granted)
}

fn is_granted(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes).is_ok();
    // The compiler takes an allocation that is never used to succeed.
    std::hint::black_box(trial);
    is_granted
}

/// Something of which a small input can ask for very many.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// Its name, in the plural.
    pub what: &'static str,
    /// About what each takes, with all that is made from it.
    pub bytes: u64,
}

impl Cost {
    /// That of triangles that each take so many bytes.
    pub const fn of_triangles(bytes: u64) -> Self {
        Self { what: "triangles", bytes }
    }

    /// Refuses, in the name of `field`, more than the system has memory for.
    pub fn admit(self, field: &'static str, count: u64) -> Result<(), InvalidValue> {
        let problem =
            format_args!("needs {count} or more {}, which do not fit in memory", self.what);
        InvalidValue::require(fits_in_memory(count.saturating_mul(self.bytes)), field, problem)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_no_address_space_holds_is_refused() {
        assert!(fits_in_memory(TRUSTED));
        assert!(!fits_in_memory(1 << 60));
        let refusal = Cost::of_triangles(1).admit("shape", u64::MAX).unwrap_err();
        assert!(refusal.to_string().contains("or more triangles, which do not fit"), "{refusal}");
    }
}
