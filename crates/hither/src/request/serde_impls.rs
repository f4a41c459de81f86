//! A request's serialised form: the options that are set, each as it is typed after its flag.
//!
//! So the form is as stable as the flags are, and is read by the same code. In a text format it is a
//! struct whose values are strings, numbers, booleans or lists of them. In any other it is a list of
//! names, each with its strings.

use std::fmt;
use std::sync::LazyLock;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, Serialize, SerializeStruct, Serializer};

use super::{Arity, Flag, Request};

static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| Flag::ALL.iter().map(|it| it.name).collect());

impl Serialize for Request {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.validate().map_err(|cause| ser::Error::custom(format!("invalid Request: {cause}")))?;
        let options = Flag::ALL.iter().map(|flag| (flag, (flag.spell)(self)));
        let options = Vec::from_iter(options.filter(|(_, texts)| !texts.is_empty()));
        if !to.is_human_readable() {
            return to.collect_seq(options.iter().map(|(flag, texts)| (flag.name, texts)));
        }
        let mut fields = to.serialize_struct("Request", options.len())?;
        for (flag, texts) in &options {
            match flag.usage.arity {
                Arity::List | Arity::Repeated => fields.serialize_field(flag.name, texts)?,
                _ => fields.serialize_field(flag.name, &Scalar(&texts[0]))?,
            }
        }
        fields.end()
    }
}

/// Text, written as a boolean or a number if that gives the same text back.
struct Scalar<'a>(&'a str);

impl Serialize for Scalar<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let is_exact = |value: &dyn ToString| value.to_string() == self.0;
        match (self.0.parse::<bool>(), self.0.parse::<i64>(), self.0.parse::<f64>()) {
            (Ok(switch), ..) => to.serialize_bool(switch),
            (_, Ok(whole), _) if is_exact(&whole) => to.serialize_i64(whole),
            (.., Ok(number)) if number.is_finite() && is_exact(&number) => to.serialize_f64(number),
            _ => to.serialize_str(self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Request {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let request = if from.is_human_readable() {
            from.deserialize_struct("Request", &NAMES, Options)?
        } else {
            let mut request = Self::new();
            for (name, texts) in Vec::<(String, Vec<String>)>::deserialize(from)? {
                put(&mut request, &name, &Texts::List(texts))?;
            }
            request
        };
        request.validate().map(|()| request).map_err(refusal)
    }
}

fn put<E: de::Error>(request: &mut Request, name: &str, texts: &Texts) -> Result<(), E> {
    let flag = Flag::find(name).map_err(refusal)?;
    let is_many = matches!(flag.usage.arity, Arity::List | Arity::Repeated);
    let mut put = |text: &str, whole: bool| {
        let outcome = if whole { (flag.put)(request, text) } else { flag.set(request, text) };
        outcome.map_err(|problem| refusal(flag.refusal(text, &problem)))
    };
    match texts {
        Texts::One(text) => put(text, false),
        // An item of a list may hold a comma.
        Texts::List(texts) if is_many || texts.len() <= 1 => {
            texts.iter().try_for_each(|text| put(text, is_many))
        }
        Texts::List(_) => Err(refusal(format_args!("`{name}` takes one value, not a list"))),
    }
}

fn refusal<E: de::Error>(cause: impl fmt::Display) -> E {
    hither_geom::serde_support::refusal("Request", &cause)
}

struct Options;

impl<'de> Visitor<'de> for Options {
    type Value = Request;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a Request")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut options: A) -> Result<Request, A::Error> {
        let mut request = Request::new();
        while let Some((Name(name), texts)) = options.next_entry()? {
            put(&mut request, &name, &texts)?;
        }
        Ok(request)
    }
}

/// The name of a field, which RON does not give as a string.
struct Name(String);

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_identifier(AnyText)?.only().map(Self)
    }
}

/// An option's value.
enum Texts {
    One(String),
    List(Vec<String>),
}

impl Texts {
    fn only<E: de::Error>(self) -> Result<String, E> {
        let Self::One(text) = self else {
            return Err(refusal("a list holds only text and numbers"));
        };
        Ok(text)
    }
}

impl<'de> Deserialize<'de> for Texts {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(AnyText)
    }
}

struct AnyText;

macro_rules! visit_as_text {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<Texts, E> {
            Ok(Texts::One(value.to_string()))
        }
    )*};
}

impl<'de> Visitor<'de> for AnyText {
    type Value = Texts;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an option's value as it follows its flag, such as \"iso\" or 30")
    }

    visit_as_text!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Texts, A::Error> {
        let mut texts = Vec::new();
        while let Some(item) = items.next_element::<Texts>()? {
            texts.push(item.only()?);
        }
        Ok(Texts::List(texts))
    }
}
