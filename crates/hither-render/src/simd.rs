//! Run-time dispatch on the SIMD instruction set, for both backends.

use std::fmt;

use fearless_simd::Fallback;

/// A set of vector instructions that this processor has. The default is its best.
#[derive(Clone, Copy)]
#[doc(alias("ISA", "instruction set", "AVX2", "AVX-512", "NEON"))]
pub struct SimdLevel(Token);

/// The levels that the kernels are compiled for, each holding the proof that it can run.
///
/// Plain SSE2 is left to `Scalar`, which the compiler turns into much the same. Each level is
/// another copy of every kernel to build.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "each is the name of an instruction set")]
pub enum Token {
    Scalar(Fallback),
    #[cfg(target_arch = "x86_64")]
    Sse4(fearless_simd::Sse4_2),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl Token {
    /// The token that a level holds. It is not a method of the level, which is public.
    #[inline]
    pub fn of(level: SimdLevel) -> Self {
        level.0
    }
}

/// Evaluates an expression with the token of a [`SimdLevel`], as `dispatch!(level, simd => f(simd))`.
///
/// It only picks the type. The function that is called enables the instructions, with `kernel!`.
#[doc(hidden)]
#[macro_export]
macro_rules! dispatch {
    ($level:expr, $simd:ident => $call:expr) => {
        match $crate::internal::Token::of($level) {
            $crate::internal::Token::Scalar($simd) => $call,
            #[cfg(target_arch = "x86_64")]
            $crate::internal::Token::Sse4($simd) => $call,
            #[cfg(target_arch = "x86_64")]
            $crate::internal::Token::Avx2($simd) => $call,
            #[cfg(target_arch = "x86_64")]
            $crate::internal::Token::Avx512($simd) => $call,
            #[cfg(target_arch = "aarch64")]
            $crate::internal::Token::Neon($simd) => $call,
        }
    };
}

/// Compiles a function's body, and the helpers inlined into it, with the instructions of `simd`.
///
/// The `#[simd]` attribute of `fearless_simd_macros` does the same, but hands the compiler a copy of
/// the body for every level within each level, which makes a backend several times slower to build.
#[doc(hidden)]
#[macro_export]
macro_rules! kernel {
    ($simd:ident, $body:block) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}

impl SimdLevel {
    /// No vector instructions beyond those that the compiler picks.
    pub const SCALAR: Self = Self(Token::Scalar(Fallback::new()));

    /// Every level that this processor has, from [`SimdLevel::SCALAR`] to the best.
    pub fn available() -> Vec<Self> {
        let tokens = [
            Some(Self::SCALAR.0),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new().as_sse4_2().map(Token::Sse4),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new().as_avx2().map(Token::Avx2),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new().as_avx512().map(Token::Avx512),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::new().as_neon().map(Token::Neon),
        ];
        tokens.into_iter().flatten().map(Self).collect()
    }

    /// Its name, such as `avx2`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Token::Scalar(_) => "scalar",
            #[cfg(target_arch = "x86_64")]
            Token::Sse4(_) => "sse4.2",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Token::Neon(_) => "neon",
        }
    }
}

impl Default for SimdLevel {
    fn default() -> Self {
        Self::available().pop().unwrap_or(Self::SCALAR)
    }
}

impl PartialEq for SimdLevel {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl fmt::Debug for SimdLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for SimdLevel {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(self.name())
    }
}

/// Reads a [name](SimdLevel::name). A level that this processor lacks becomes its best, which draws
/// the same bytes, so that options saved on one machine open on any other.
#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for SimdLevel {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        const NAMES: &[&str] = &["scalar", "sse4.2", "avx2", "avx512", "neon"];
        let name = String::deserialize(from)?;
        if !NAMES.contains(&name.as_str()) {
            return Err(serde::de::Error::unknown_variant(&name, NAMES));
        }
        Ok(Self::available().into_iter().find(|level| level.name() == name).unwrap_or_default())
    }
}
