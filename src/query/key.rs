//! Keys and conditions, and the element that they are run on.

use std::sync::Arc;

use ssq_core::Member;

use super::shape::Shape;
use crate::error::{Error, Result};
use crate::value::{Digest, Value};

/// An expression that is evaluated once for each element.
pub(crate) trait Key: Send + Sync {
    fn value(&self, element: &Value) -> Result<Value>;

    fn test(&self, element: &Value) -> Result<bool> {
        self.value(element)?.to_boolean()
    }

    /// What it computes from an element of this shape.
    fn shape(&self, _element: &Shape) -> Shape {
        Shape::Opaque(self.text().into())
    }

    fn text(&self) -> String;

    fn digest(&self, digest: &mut Digest) -> Result<()>;
}

pub(crate) type Keys = [Arc<dyn Key>];

/// The key of a verb that was given none.
pub(super) struct Itself;

impl Key for Itself {
    fn value(&self, element: &Value) -> Result<Value> {
        Ok(element.clone())
    }

    fn shape(&self, element: &Shape) -> Shape {
        element.clone()
    }

    fn text(&self) -> String {
        "it".to_owned()
    }

    fn digest(&self, digest: &mut Digest) -> Result<()> {
        digest.add("it");
        Ok(())
    }
}

/// The condition `it in` some collection.
pub(super) struct Among(pub(super) Value);

impl Key for Among {
    fn value(&self, element: &Value) -> Result<Value> {
        self.0.contains(element).map(Value::Boolean)
    }

    fn text(&self) -> String {
        format!("it in {}", Shape::Constant(self.0.clone()))
    }

    fn digest(&self, digest: &mut Digest) -> Result<()> {
        self.0.digest(digest)
    }
}

/// An element on its way through a plan. The generators of an ideal are built when they are first read.
pub(super) struct Element<'a, 'm> {
    /// The ideal of the family that it comes from.
    member: Option<&'a mut Member<'m>>,
    value: Option<Value>,
}

impl<'a, 'm> Element<'a, 'm> {
    #[inline]
    pub(super) fn of_member(member: &'a mut Member<'m>) -> Self {
        Self { member: Some(member), value: None }
    }

    pub(super) fn of_value(value: Value) -> Self {
        Self { member: None, value: Some(value) }
    }

    pub(super) fn replace(&mut self, value: Value) {
        self.value = Some(value);
    }

    /// The value, for the last one to read it.
    pub(super) fn take(&mut self) -> Result<Value> {
        match (self.value.take(), &mut self.member) {
            (Some(value), _) => Ok(value),
            (None, Some(member)) => Ok(member.ideal()?.into()),
            (None, None) => Err(Error::new("internal error: an element was read twice")),
        }
    }

    fn value(&mut self) -> Result<&Value> {
        let value = self.take()?;
        Ok(self.value.insert(value))
    }
}

/// A key with its shape, which answers for it whenever the invariants are enough.
#[derive(Clone)]
pub(super) struct Compiled {
    pub(super) key: Arc<dyn Key>,
    pub(super) shape: Shape,
}

impl Compiled {
    #[inline]
    pub(super) fn value(&self, element: &mut Element) -> Result<Value> {
        if let Some(member) = &mut element.member
            && let Some(value) = self.shape.integer(member).map(Value::Integer).or_else(|| self.shape.value(*member))
        {
            return Ok(value);
        }
        self.key.value(element.value()?)
    }

    /// Whether the key comes out as `wanted`. The shape is that of this whole question.
    #[inline]
    pub(super) fn passes(&self, element: &mut Element, wanted: bool) -> Result<bool> {
        match element.member.as_mut().and_then(|member| self.shape.test(member)) {
            Some(passed) => Ok(passed),
            None => Ok(self.key.test(element.value()?)? == wanted),
        }
    }

    /// Replaces the contents of `values` by those of the keys, with nothing lazy in them.
    pub(super) fn fill(keys: &[Self], element: &mut Element, values: &mut Vec<Value>) -> Result<()> {
        values.clear();
        keys.iter().try_for_each(|key| key.value(element)?.forced().map(|value| values.push(value)))
    }
}
