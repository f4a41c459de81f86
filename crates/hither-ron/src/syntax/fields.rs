//! The named fields of a record, and finding them in a value.

use std::borrow::Cow;

use hither_formats::Diagnostic;
use hither_scene::SceneError;

use super::{Document, Span, Term, Value, Variant, advice};

/// One `key: value`.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub key: Span,
    pub value: Span,
}

#[derive(Clone)]
pub(crate) struct Fields<'a> {
    document: &'a Document,
    /// Where to report what concerns no one field.
    span: Span,
    fields: Cow<'a, [Field]>,
}

impl<'a> Fields<'a> {
    pub(crate) fn new(
        document: &'a Document,
        span: Span,
        fields: impl Into<Cow<'a, [Field]>>,
    ) -> Self {
        Self { document, span, fields: fields.into() }
    }

    /// Refuses a field that is not among `known`, or comes twice.
    pub(crate) fn only(self, known: &[&str]) -> Result<Self, Diagnostic> {
        for (index, field) in self.fields.iter().enumerate() {
            let name = &self.document[field.key];
            if !known.contains(&name) {
                let advice = advice::about(name, known);
                let message = format_args!("there is no field `{name}` here{advice}");
                return Err(self.document.fault(field.key, message));
            }
            if self.fields[..index].iter().any(|earlier| &self.document[earlier.key] == name) {
                return Err(self
                    .document
                    .fault(field.key, format_args!("`{name}` is given twice")));
            }
        }
        Ok(self)
    }

    /// A field's value. As everywhere in RON, `None` leaves it out and `Some(x)` is `x`.
    pub(crate) fn value(&self, name: &str) -> Option<Value<'a>> {
        let document = self.document;
        let field = self.fields.iter().find(|field| &document[field.key] == name)?;
        let value = Value { document, span: field.value, field: &document[field.key] };
        if !["None", "Some"].iter().any(|word| value.text().starts_with(word)) {
            return Some(value);
        }
        match value.variant("") {
            Ok(variant) if variant.name == "None" => None,
            Ok(variant) if variant.name == "Some" => {
                Some(variant.arguments.single("").unwrap_or(value))
            }
            _ => Some(value),
        }
    }

    pub(crate) fn get<T: Term>(&self, name: &str) -> Result<Option<T>, Diagnostic> {
        self.value(name).map(T::read).transpose()
    }

    pub(crate) fn or<T: Term>(&self, name: &str, default: T) -> Result<T, Diagnostic> {
        Ok(self.get(name)?.unwrap_or(default))
    }

    /// The value of a field that has no default.
    pub(crate) fn needed(&self, name: &str) -> Result<Value<'a>, Diagnostic> {
        let missing = || self.document.fault(self.span, format_args!("`{name}` is missing"));
        self.value(name).ok_or_else(missing)
    }

    /// The one of `names` that is given, if any.
    pub(crate) fn one_of(&self, names: &[&str]) -> Result<Option<Value<'a>>, Diagnostic> {
        let mut given = names.iter().filter_map(|name| self.value(name));
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => {
                Err(second.fault(format_args!("cannot be given together with `{}`", first.field)))
            }
            (only, _) => Ok(only),
        }
    }

    /// The field that a refusal names, if that is here.
    pub(crate) fn culprit(&self, refusal: &SceneError) -> Option<Value<'a>> {
        match refusal {
            SceneError::Invalid(invalid) => self.value(invalid.field),
            _ => None,
        }
    }

    /// Reports what the scene said, at its [culprit](Self::culprit) or else at the whole record.
    pub(crate) fn refused(&self, refusal: impl Into<SceneError>) -> Diagnostic {
        let refusal = refusal.into();
        let span = self.culprit(&refusal).map_or(self.span, |value| value.span);
        Diagnostic::refused(&self.document.path, self.document.place(span), refusal)
    }
}

/// A record that may be written as its main field alone.
pub(crate) struct Shorthand<'a> {
    pub main: Value<'a>,
    pub rest: Fields<'a>,
}

impl<'a> Value<'a> {
    /// Whether it is round brackets with named fields in them.
    pub(crate) fn has_fields(self) -> bool {
        let ahead = || {
            let mut cursor = self.cursor_after(0)?;
            Ok::<_, Diagnostic>(cursor.eat('(')? && cursor.word()?.is_some() && cursor.eat(':')?)
        };
        ahead().unwrap_or(false)
    }

    /// The fields of `(...)` or `name(...)`, which must be among `known`.
    pub(crate) fn fields(self, name: &str, known: &[&str]) -> Result<Fields<'a>, Diagnostic> {
        Fields::new(self.document, self.span, self.split(name)?).only(known)
    }

    /// A record that must have the field `main`, or else that field's text alone.
    pub(crate) fn text_or_fields(
        self,
        main: &str,
        known: &[&str],
    ) -> Result<Shorthand<'a>, Diagnostic> {
        if self.is_text() {
            let rest = Fields::new(self.document, self.span, Vec::new());
            return Ok(Shorthand { main: self, rest });
        }
        if !self.has_fields() {
            return Err(
                self.must_be(format_args!(r#"written like `"name"` or `({main}: "name")`"#))
            );
        }
        let rest = self.fields("", known)?;
        Ok(Shorthand { main: rest.needed(main)?, rest })
    }

    fn split(self, name: &str) -> Result<Vec<Field>, Diagnostic> {
        let mut cursor = self.cursor_after(0)?;
        let mut fields = Vec::new();
        let mut split = || {
            cursor.open_record(name)?;
            while cursor.more(')')? {
                fields.push(Field { key: cursor.key()?, value: cursor.value()? });
            }
            Ok::<_, Diagnostic>(())
        };
        split().map_err(|_| self.must_be("written with named fields, as `(field: value)`"))?;
        Ok(fields)
    }
}

impl<'a> Variant<'a> {
    /// The arguments as fields, which must be among `known`.
    pub(crate) fn fields(&self, known: &[&str]) -> Result<Fields<'a>, Diagnostic> {
        let fields = match self.arguments.text() {
            "" => Vec::new(),
            _ => self.arguments.split("")?,
        };
        Fields::new(self.word.document, self.word.span, fields).only(known)
    }

    /// Reports what the scene said, at the argument that it names or else at the variant's name.
    pub(crate) fn refused(&self, refusal: SceneError) -> Diagnostic {
        self.culprit(&refusal).unwrap_or(self.word).refused(refusal)
    }

    /// Also looks within arguments that are variants themselves, such as the path of a tube.
    fn culprit(&self, refusal: &SceneError) -> Option<Value<'a>> {
        let fields = self.arguments.split("").unwrap_or_default();
        let named = fields.iter().map(|field| self.arguments.part(field.value));
        let mut inner = named.chain(self.arguments.tuple("").unwrap_or_default());
        let own = Fields::new(self.word.document, self.word.span, fields.clone()).culprit(refusal);
        own.or_else(|| inner.find_map(|value| value.variant("").ok()?.culprit(refusal)))
    }
}
