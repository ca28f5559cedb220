//! A value of ssq that Python holds: the ways to build one, and to read its parts.

use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use ssq::ssq_core::equations::Parametric;
use ssq::ssq_core::{Ideal, Limit, Monomial, Polynomial, Ring, Series, rational};

use crate::error::exception;

/// A numerator and a denominator.
type Ratio = (BigInt, BigInt);

/// The nonzero terms of a polynomial, as exponents with their coefficients.
type Terms = Vec<(u64, BigRational)>;

/// The terms of a polynomial in parameters: a coefficient, the indices of parameters, and exponents of the variables.
type ParametricTerms = Vec<(BigInt, Vec<u32>, Vec<u32>)>;

#[pyclass(frozen, module = "ssq._native")]
pub(crate) struct Value(pub(crate) ssq::Value);

fn polynomial(terms: Vec<(u64, Ratio)>) -> ssq::Result<Polynomial> {
    let mut sum = Polynomial::default();
    for (exponent, (numerator, denominator)) in terms {
        let coefficient = rational::fraction(numerator, denominator)?;
        sum = sum.plus(&Polynomial::term(coefficient, Limit::Degree.check(exponent)?))?;
    }
    Ok(sum)
}

fn terms_of(polynomial: &Polynomial) -> Terms {
    polynomial.terms().map(|(exponent, coefficient)| (exponent, coefficient.clone())).collect()
}

fn unwrapped(items: &[Py<Value>]) -> impl Iterator<Item = ssq::Value> {
    items.iter().map(|item| item.get().0.clone())
}

impl Value {
    fn lacks(&self, part: &str) -> PyErr {
        PyTypeError::new_err(format!("{} has no {part}", self.0.type_name()))
    }

    fn own_ring(&self) -> PyResult<&Ring> {
        let of_ideal = self.0.as_ideal().map(Ideal::ring);
        let of_monomial = self.0.as_monomial().map(Monomial::ring);
        let of_parametric = self.0.as_parametric().map(Parametric::ring);
        self.0.as_ring().or(of_ideal).or(of_monomial).or(of_parametric).ok_or_else(|| self.lacks("ring"))
    }

    fn own_parametric(&self) -> PyResult<&Parametric> {
        self.0.as_parametric().ok_or_else(|| self.lacks("parameters"))
    }

    fn own_series(&self) -> PyResult<&Series> {
        self.0.as_series().ok_or_else(|| self.lacks("series"))
    }
}

#[pymethods]
impl Value {
    #[staticmethod]
    fn from_bool(value: bool) -> Self {
        Self(value.into())
    }

    #[staticmethod]
    fn from_ratio(numerator: BigInt, denominator: BigInt) -> PyResult<Self> {
        Ok(Self(rational::fraction(numerator, denominator).map_err(exception)?.into()))
    }

    #[staticmethod]
    fn from_text(text: &str) -> Self {
        Self(text.into())
    }

    #[staticmethod]
    fn from_list(items: Vec<Py<Self>>) -> PyResult<Self> {
        ssq::Value::list(unwrapped(&items)).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn from_set(items: Vec<Py<Self>>) -> PyResult<Self> {
        ssq::Value::set(unwrapped(&items)).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn from_record(names: Vec<String>, values: Vec<Py<Self>>) -> PyResult<Self> {
        let fields = names.iter().map(String::as_str).zip(unwrapped(&values));
        ssq::Value::record(fields).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn from_terms(terms: Vec<(u64, Ratio)>) -> PyResult<Self> {
        Ok(Self(polynomial(terms).map_err(exception)?.into()))
    }

    #[staticmethod]
    fn from_series(numerator: Vec<(u64, Ratio)>, power: usize) -> PyResult<Self> {
        let numerator = polynomial(numerator).map_err(exception)?;
        Ok(Self(Series::new(numerator, power).map_err(exception)?.into()))
    }

    /// The monomial of this ring with these exponents.
    fn monomial(&self, exponents: Vec<u32>) -> PyResult<Self> {
        Ok(Self(Monomial::new(self.own_ring()?, &exponents).map_err(exception)?.into()))
    }

    /// The ideal of this ring that these exponent vectors generate, given one after another.
    fn ideal(&self, py: Python<'_>, exponents: Vec<u32>) -> PyResult<Self> {
        let ring = self.own_ring()?;
        let ideal = py.detach(|| Ideal::from_exponents(ring, &exponents)).map_err(exception)?;
        Ok(Self(ideal.into()))
    }

    /// The polynomial with these terms, in this many parameters and in the variables of this ring.
    fn parametric(&self, parameters: usize, terms: ParametricTerms) -> PyResult<Self> {
        Ok(Self(Parametric::new(self.own_ring()?, parameters, terms).map_err(exception)?.into()))
    }

    /// What the names of the parameters start with, and their number.
    fn parameters(&self) -> PyResult<(String, usize)> {
        self.own_parametric().map(|own| (own.stem(), own.parameter_count()))
    }

    fn parametric_terms(&self) -> PyResult<ParametricTerms> {
        let terms = self.own_parametric()?.terms();
        Ok(terms.map(|term| (term.coefficient(), term.factors().to_vec(), term.exponents().to_vec())).collect())
    }

    fn is_lazy(&self) -> bool {
        self.0.is_lazy()
    }

    fn type_name(&self) -> &'static str {
        self.0.type_name()
    }

    fn summary(&self) -> String {
        self.0.summary()
    }

    /// The printed form of a value that holds nothing lazy.
    fn source(&self) -> PyResult<String> {
        self.0.to_source().map_err(exception)
    }

    /// The same as formulas for MathJax, each between dollar signs.
    fn latex(&self) -> PyResult<String> {
        ssq::notebook::latex(&self.0).map_err(exception)
    }

    fn ring(&self) -> PyResult<Self> {
        Ok(Self(self.own_ring()?.clone().into()))
    }

    fn field(&self) -> PyResult<&str> {
        Ok(self.own_ring()?.field())
    }

    fn variables(&self) -> PyResult<Vec<String>> {
        Ok(self.own_ring()?.variables().to_vec())
    }

    /// The exponent vectors of an ideal's generators, or that of a monomial alone.
    fn exponents(&self) -> PyResult<Vec<&[u32]>> {
        match (self.0.as_ideal(), self.0.as_monomial()) {
            (Some(ideal), _) => Ok(ideal.exponents().collect()),
            (_, Some(monomial)) => Ok(vec![monomial.exponents()]),
            (None, None) => Err(self.lacks("exponents")),
        }
    }

    fn terms(&self) -> PyResult<Terms> {
        self.0.as_polynomial().map(terms_of).ok_or_else(|| self.lacks("terms"))
    }

    /// The numerator of a series and the power of 1 - t below it, as the series prints.
    fn fraction(&self) -> PyResult<(Terms, usize)> {
        let series = self.own_series()?;
        let reduced = series.reduced().map_err(exception)?;
        let (numerator, power) = reduced.as_ref().unwrap_or(series).parts();
        Ok((terms_of(numerator), power))
    }

    fn coefficient(&self, degree: BigInt) -> PyResult<BigRational> {
        self.own_series()?.coefficient(&degree).map_err(exception)
    }

    fn is_same_series(&self, other: &Self) -> PyResult<bool> {
        Ok(self.own_series()? == other.own_series()?)
    }
}
