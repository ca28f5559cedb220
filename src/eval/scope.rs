//! The global names: the user's, the current ring's, and the library's.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use ssq_core::{Monomial, Ring};

use super::builtin::Builtin;
use super::parameter::Signature;
use super::provenance::Provenance;
use super::tree::Function;
use crate::error::{Error, Result};
use crate::store::{Disk, Host};
use crate::syntax::lexer::{canonical, split_subscript};
use crate::value::Value;

#[derive(Clone)]
pub(crate) enum Callee {
    Builtin(&'static Builtin),
    Function(Arc<Function>),
}

impl Callee {
    pub(crate) fn signature(&self) -> Signature<'_> {
        match self {
            Self::Builtin(builtin) => builtin.signature(),
            Self::Function(function) => function.signature(),
        }
    }
}

/// The functions that every script has.
pub(crate) trait Library: Sync {
    fn find(&self, name: &str) -> Result<Option<Callee>>;
    fn names(&self) -> Vec<&'static str>;

    /// Whether a function of this name gives way to any other meaning unless it is called, as newer ones do.
    fn gives_way(&self, name: &str) -> bool;
}

#[derive(Clone)]
pub(crate) enum Binding {
    Value(Value),
    Function(Arc<Function>),
}

#[derive(Clone)]
pub(crate) struct Scope {
    pub(super) library: &'static dyn Library,
    pub(crate) files: Host,
    bindings: FxHashMap<String, (Binding, Provenance)>,
    /// The names that were last bound with a subscript: `I1`, if it was written `I_1`.
    subscripted: FxHashSet<String>,
    ring: Option<Ring>,
    /// The last ring that was declared in Singular's notation. While it is current, `x2y` is a monomial.
    pub(crate) singular_ring: Option<Ring>,
    /// The names that records may have as fields; `None` once records may have come from outside.
    fields: Option<FxHashSet<Arc<str>>>,
}

/// The fields of the records that built-in functions make.
const KNOWN_FIELDS: &str = "count members ring monomial ideal vertices edges arrows rays cones weights segments i j \
                            betti parameters equations family name generator weight";

impl Scope {
    pub(crate) fn new(library: &'static dyn Library, ring: Option<Ring>) -> Self {
        Self {
            library,
            files: Arc::new(Disk),
            bindings: FxHashMap::default(),
            subscripted: FxHashSet::default(),
            ring,
            singular_ring: None,
            fields: Some(FxHashSet::default()),
        }
    }

    pub(crate) fn ring(&self) -> Option<&Ring> {
        self.ring.as_ref()
    }

    /// Its variables hide the user's names for as long as it is current. Returns the ring before it.
    pub(crate) fn set_ring(&mut self, ring: Option<Ring>) -> Option<Ring> {
        std::mem::replace(&mut self.ring, ring)
    }

    /// Forgets the user's names that the current ring has taken over.
    pub(crate) fn forget_hidden(&mut self) {
        self.ring.iter().flat_map(Ring::variables).for_each(|name| drop(self.bindings.remove(name)));
    }

    pub(crate) fn variable(&self, name: &str) -> Option<Monomial> {
        let ring = self.ring.as_ref().filter(|ring| ring.variables().iter().any(|other| other == name))?;
        Monomial::new(ring, &ring.variables().iter().map(|other| u32::from(other == name)).collect::<Vec<_>>()).ok()
    }

    pub(crate) fn get(&self, name: &str) -> Option<&(Binding, Provenance)> {
        self.bindings.get(name)
    }

    /// The user's names, in alphabetical order.
    pub(crate) fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.bindings.keys().map(String::as_str).collect();
        names.sort();
        names
    }

    /// Fails for a variable of `ring`.
    pub(crate) fn require_free(name: &str, ring: Option<&Ring>) -> Result<()> {
        match ring.filter(|ring| ring.variables().iter().any(|other| other == name)) {
            Some(ring) => Err(Error::new(format!("cannot assign to `{name}`: it is a variable of the ring {ring}"))
                .with_help("choose another name")),
            None => Ok(()),
        }
    }

    pub(crate) fn bind(&mut self, name: &str, binding: Binding, provenance: Provenance) {
        self.bindings.insert(name.to_owned(), (binding, provenance));
    }

    /// Notes how a name is written as it is about to be bound. Tells whether it is bound under another spelling.
    pub(crate) fn respell(&mut self, written: &str) -> bool {
        let name = canonical(written);
        let is_bound = self.bindings.contains_key(&name);
        let is_new = if split_subscript(written).is_some() {
            self.subscripted.insert(name)
        } else {
            self.subscripted.remove(&name)
        };
        is_bound && is_new
    }

    pub(super) fn has_subscript(&self, name: &str) -> bool {
        self.subscripted.contains(name)
    }

    pub(super) fn add_fields(&mut self, names: &[Arc<str>]) {
        self.fields.iter_mut().for_each(|fields| fields.extend(names.iter().cloned()));
    }

    /// From now on, any name may be a field.
    pub(crate) fn open_fields(&mut self) {
        self.fields = None;
    }

    pub(super) fn may_be_field(&self, name: &str) -> bool {
        KNOWN_FIELDS.split(' ').any(|known| known == name)
            || self.fields.as_ref().is_none_or(|fields| fields.contains(name))
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().flatten().map(|name| &**name).chain(KNOWN_FIELDS.split(' '))
    }
}
