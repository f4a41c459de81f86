//! The rows of the request's table, as front ends see them.

use hither_scene::Suggestion;
use hither_zbuffer::PixelChannels;

use super::{Request, RequestError, Word};

/// The heading that an option is listed under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "most are their own headings")]
pub enum Topic {
    General,
    Camera,
    Shading,
    Lines,
    Sections,
    Sheets,
    Pose,
    Frames,
    /// What is kept in memory. The command has no flags for these: its outputs decide them.
    Memory,
}

/// One option of a [`Request`].
#[derive(Debug)]
pub struct Flag {
    /// That of its field.
    pub name: &'static str,
    /// Where it is listed.
    pub topic: Topic,
    /// One sentence, with no full stop. It may start with a space.
    pub help: &'static str,
    /// How it is typed.
    pub usage: Usage,
    /// The words that it takes. There are none if its values cannot be listed.
    pub words: fn() -> Vec<Word>,
    pub(super) put: fn(&mut Request, &str) -> Result<(), String>,
    pub(super) check: fn(&Request) -> Result<(), String>,
    #[cfg(feature = "serde")]
    pub(super) spell: fn(&Request) -> Vec<String>,
    pub(super) is_given: fn(&Request) -> bool,
}

impl Flag {
    /// The one with that name or alias.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|flag| flag.name == name || flag.usage.alias == Some(name))
    }

    /// As [`Flag::named`], for a name that a person gave, which may have `-` for `_`.
    pub(super) fn find(name: &str) -> Result<&'static Self, RequestError> {
        let name = name.replace('-', "_");
        Self::named(&name).ok_or_else(|| {
            let suggestion = Suggestion::new(&name, Self::ALL.iter().map(|flag| flag.name));
            RequestError::new(format!("there is no option `{name}`{suggestion}"))
        })
    }

    pub(super) fn refusal(&self, text: &str, problem: &str) -> RequestError {
        RequestError::new(format!("`{}` cannot be `{text}`: {problem}", self.name))
    }

    /// Sets its field from text, or says what was expected and changes nothing.
    pub fn set(&self, request: &mut Request, text: &str) -> Result<(), String> {
        match self.usage.arity {
            Arity::List => {
                let mut longer = request.clone();
                text.split(',').try_for_each(|item| (self.put)(&mut longer, item))?;
                *request = longer;
                Ok(())
            }
            Arity::Optional(implied) if text == "true" => (self.put)(request, implied),
            _ if self.usage.ignores_case => (self.put)(request, &text.to_ascii_lowercase()),
            _ => (self.put)(request, text),
        }
    }
}

/// How many values follow a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// None.
    Switch,
    /// One.
    One,
    /// One after `=`, or else the one given here.
    Optional(&'static str),
    /// One, and the flag may be repeated.
    Repeated,
    /// Several with commas between, and the flag may be repeated.
    List,
}

/// Which values may start with a hyphen, and not be taken for flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hyphens {
    /// None.
    Never,
    /// A negative number.
    Number,
    /// Any, as a list of numbers needs.
    Always,
}

/// How an option is typed, and which others it goes with.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// How many values it takes.
    pub arity: Arity,
    /// What help calls a value.
    pub value_name: &'static str,
    /// Whether a value may look like a flag.
    pub hyphens: Hyphens,
    /// Whether its words may be in capitals.
    pub ignores_case: bool,
    /// A shorter name.
    pub alias: Option<&'static str>,
    /// The options that it cannot be used with.
    pub excludes: &'static [&'static str],
    /// An option that it means nothing without.
    pub requires: Option<&'static str>,
}

impl Usage {
    pub(super) const SWITCH: Self = Self {
        arity: Arity::Switch,
        value_name: "",
        hyphens: Hyphens::Never,
        ignores_case: false,
        alias: None,
        excludes: &[],
        requires: None,
    };

    pub(super) const fn one(value_name: &'static str) -> Self {
        Self { arity: Arity::One, value_name, ..Self::SWITCH }
    }

    pub(super) const fn optional(value_name: &'static str, implied: &'static str) -> Self {
        Self { arity: Arity::Optional(implied), value_name, ..Self::SWITCH }
    }

    pub(super) const fn repeated(value_name: &'static str) -> Self {
        Self { arity: Arity::Repeated, value_name, ..Self::SWITCH }
    }

    pub(super) const fn list(value_name: &'static str) -> Self {
        Self { arity: Arity::List, value_name, ..Self::SWITCH }
    }

    pub(super) const fn signed(self) -> Self {
        Self { hyphens: Hyphens::Number, ..self }
    }

    pub(super) const fn of_signed_numbers(self) -> Self {
        Self { hyphens: Hyphens::Always, ..self }
    }

    pub(super) const fn in_any_case(self) -> Self {
        Self { ignores_case: true, ..self }
    }

    pub(super) const fn or(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub(super) const fn excluding(self, excludes: &'static [&'static str]) -> Self {
        Self { excludes, ..self }
    }

    pub(super) const fn requiring(self, other: &'static str) -> Self {
        Self { requires: Some(other), ..self }
    }
}

/// A field that holds values of type `T`. At its default it holds none.
pub(super) trait Field<T> {
    fn put(&mut self, value: T);
    fn values(&self) -> &[T];
}

impl<T> Field<T> for Option<T> {
    fn put(&mut self, value: T) {
        *self = Some(value);
    }

    fn values(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T> Field<T> for Vec<T> {
    fn put(&mut self, value: T) {
        self.push(value);
    }

    fn values(&self) -> &[T] {
        self
    }
}

impl Field<bool> for bool {
    fn put(&mut self, value: bool) {
        *self = value;
    }

    fn values(&self) -> &[bool] {
        if *self { &[true] } else { &[] }
    }
}

impl Field<Self> for PixelChannels {
    fn put(&mut self, value: Self) {
        *self = *self | value;
    }

    fn values(&self) -> &[Self] {
        if *self == Self::NONE { &[] } else { std::slice::from_ref(self) }
    }
}

/// Declares [`Request`] and [`Flag::ALL`] from one table.
macro_rules! request {
    ($($topic:ident {
        $($(#[doc = $help:literal])+ $name:ident: $type:ty = $grammar:expr, $usage:expr;)+
    })+) => {
        /// What to draw of a scene, and how. A [`Session`](crate::Session) carries it out.
        ///
        /// Its fields are the flags of `hither render`, and have the same units: **angles are in
        /// degrees**. What is not set is left to the scene.
        ///
        /// ```
        /// # use hither::{Framing, Request};
        /// let mut typed = Request::new();
        /// (typed.view, typed.shadows) = (Some(Framing::ISOMETRIC), Some(true));
        /// assert_eq!(typed, Request::new().with("view", "iso")?.with("shadows", "true")?);
        /// # Ok::<(), hither::Error>(())
        /// ```
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Request {
            $($($(#[doc = $help])+ pub $name: $type,)+)+
        }

        impl Flag {
            /// Every option, in the order of the help.
            pub const ALL: &[Self] = &[$($(Self {
                name: stringify!($name),
                topic: Topic::$topic,
                help: concat!($($help),+),
                usage: $usage,
                words: || $grammar.words(),
                put: |request, text| $grammar.read(text).map(|value| request.$name.put(value)),
                check: |request| request.$name.values().iter().try_for_each(|it| $grammar.check(it)),
                #[cfg(feature = "serde")]
                spell: |request| request.$name.values().iter().map(|it| $grammar.spell(it)).collect(),
                is_given: |request| !request.$name.values().is_empty(),
            },)+)+];
        }
    };
}
pub(super) use request;
