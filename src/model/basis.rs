//! The columns z(s) that a formula stands for, centred and scaled so that any units are well conditioned.

use nalgebra::DMatrix;

use super::{
    Coefficient, Meaning,
    formula::{Cardinal, Expression, Formula, Term, Variable},
    sites::Sites,
};
use crate::support::{
    Result,
    error::fail,
    limits,
    sums::{Columns, dot},
    text,
};

#[derive(Debug)]
pub struct Basis {
    pub coefficients: Vec<Coefficient>,
    pub factors: Vec<Factor>,
    atoms: Vec<Atom>,
}

/// A categorical variable with the values and names of its levels in the window. The first is the baseline.
#[derive(Debug)]
pub struct Factor {
    pub variable: Variable,
    pub levels: Vec<(f64, String)>,
}

/// An expression less its centre, or the indicator of one level of it.
#[derive(Debug, PartialEq)]
struct Atom {
    expression: Expression,
    level: Option<f64>,
    centre: f64,
}

impl Basis {
    /// The basis, and its columns at `nodes`, where they have mean 0 and variance 1 by area.
    pub fn new(formula: &Formula, nodes: &Sites, areas: &[f64]) -> Result<(Self, Columns)> {
        let mut basis = Self { coefficients: Vec::new(), factors: Vec::new(), atoms: Vec::new() };
        for variable in formula.variables() {
            basis.examine(variable, nodes)?;
        }
        basis.coefficients.push(Coefficient::intercept());
        for term in &formula.terms {
            basis.add_term(term, formula)?;
        }
        let total: f64 = areas.iter().sum();
        for atom in 0..basis.atoms.len() {
            if basis.can_centre(atom) {
                basis.atoms[atom].centre = dot(&nodes.evaluate(&basis.atoms[atom].expression), areas) / total;
            }
        }
        let mut columns = basis.at(nodes);
        for (coefficient, column) in basis.coefficients.iter_mut().zip(&mut columns).skip(1) {
            coefficient.standardise(column, areas, total)?;
        }
        Ok((basis, columns))
    }

    /// The standardised columns at `sites`.
    pub fn at(&self, sites: &Sites) -> Columns {
        self.given(sites.locations.len(), &|expression| sites.evaluate(expression))
    }

    /// The same in `count` cases, in which `evaluate` gives the values of an expression.
    pub fn given(&self, count: usize, evaluate: &dyn Fn(&Expression) -> Vec<f64>) -> Columns {
        let mut columns = vec![vec![1.0; count]; self.coefficients.len()];
        for (index, atom) in self.atoms.iter().enumerate() {
            let mut values = evaluate(&atom.expression);
            values
                .iter_mut()
                .for_each(|v| *v = atom.level.map_or(*v - atom.centre, |level| f64::from(*v == level)));
            for (coefficient, column) in self.coefficients.iter().zip(&mut columns) {
                for _ in coefficient.atoms.iter().filter(|&&used| used == index) {
                    column.iter_mut().zip(&values).for_each(|(product, value)| *product *= value);
                }
            }
        }
        for (coefficient, column) in self.coefficients.iter().zip(&mut columns) {
            column.iter_mut().for_each(|value| *value = (*value - coefficient.mean) / coefficient.spread);
        }
        columns
    }

    pub fn names_in(&self, coefficient: usize) -> Vec<&str> {
        self.coefficients[coefficient]
            .atoms
            .iter()
            .flat_map(|&atom| self.atoms[atom].expression.names())
            .collect()
    }

    pub fn knots_along(&self, name: &str) -> usize {
        let knots = |atom: &Atom| match &atom.expression {
            Expression::Spline(spline, argument) if argument.names().contains(&name) => spline.knots.len(),
            _ => 0,
        };
        self.atoms.iter().map(knots).max().unwrap_or(0)
    }

    /// The matrix that takes standardised coefficients to the user's units.
    pub fn to_user_units(&self) -> DMatrix<f64> {
        let count = self.coefficients.len();
        let mut matrix = DMatrix::zeros(count, count);
        for (j, coefficient) in self.coefficients.iter().enumerate() {
            matrix[(0, j)] -= coefficient.mean / coefficient.spread;
            // Multiply out the product of (atom - centre). `can_centre` made sure that every part has a column.
            let mut parts = indexmap::IndexMap::from([(Vec::new(), 1.0 / coefficient.spread)]);
            for &atom in &coefficient.atoms {
                for (atoms, weight) in std::mem::take(&mut parts) {
                    *parts.entry([&atoms[..], &[atom]].concat()).or_insert(0.0) += weight;
                    if self.atoms[atom].centre != 0.0 {
                        *parts.entry(atoms).or_insert(0.0) -= weight * self.atoms[atom].centre;
                    }
                }
            }
            for (i, raw) in self.coefficients.iter().enumerate() {
                matrix[(i, j)] += parts.get(&raw.atoms).unwrap_or(&0.0);
            }
        }
        matrix
    }

    /// Checks that `variable` is defined all over the window, and finds its levels if it is a factor.
    fn examine(&mut self, variable: &Variable, nodes: &Sites) -> Result<()> {
        let label = &variable.label;
        let named_levels = match &variable.expression {
            Expression::Name(name) => nodes.covariates.get(name).and_then(|raster| raster.levels.as_ref()),
            _ => None,
        };
        let values = nodes.evaluate(&variable.expression);
        if let Some(node) = values.iter().position(|value| value.is_nan() || value.abs() > limits::MAGNITUDE)
        {
            let [x, y] = nodes.locations[node].map(|value| text::significant(value, 6));
            fail!(
                BadFormula,
                "`{label}` is undefined or too large in part of the window, for instance at ({x}, {y}). Shift or \
                 rescale it, as in `log(a + 1)`, or mark those cells as missing."
            );
        }
        if !(variable.is_factor || named_levels.is_some()) || self.factor(variable).is_some() {
            return Ok(());
        }
        let mut codes: Vec<f64> = Vec::new();
        for value in values {
            if !codes.contains(&value) {
                codes.push(value);
            }
            if codes.len() > limits::COEFFICIENTS {
                fail!(
                    BadFormula,
                    "`{label}` has more than {} levels. Use it as a number, or merge levels.",
                    limits::COEFFICIENTS
                );
            }
        }
        if codes.len() < 2 {
            fail!(NotEstimable, "`{label}` has only one level in the window. Take it out of the formula.");
        }
        codes.sort_by(f64::total_cmp);
        let name = |code: f64| {
            named_levels.map_or_else(|| code.to_string(), |names| names[code as usize - 1].clone())
        };
        self.factors.push(Factor {
            variable: variable.clone(),
            levels: codes.into_iter().map(|code| (code, name(code))).collect(),
        });
        Ok(())
    }

    fn factor(&self, variable: &Variable) -> Option<&Factor> {
        self.factors.iter().find(|factor| factor.variable == *variable)
    }

    fn add_term(&mut self, term: &Term, formula: &Formula) -> Result<()> {
        let mut products: Vec<(Vec<String>, Vec<usize>)> = vec![Default::default()];
        let mut is_every_cell = true;
        for variable in &term.0 {
            let has_baseline = formula.has_baseline(term, variable);
            let truths = || vec![(0.0, "FALSE".to_owned()), (1.0, "TRUE".to_owned())];
            let levels = self.factor(variable).map(|factor| factor.levels.clone());
            let levels = levels.or_else(|| (variable.expression.is_logical() && !has_baseline).then(truths));
            is_every_cell &= levels.is_some() && !has_baseline;
            let choices: Vec<(String, Vec<usize>)> = match levels {
                None if variable.smooth.is_some() => self.curve(variable)?,
                None => {
                    let atoms =
                        variable.expression.multiplicands().into_iter().map(|part| self.atom(part, None));
                    vec![(variable.label.clone(), atoms.collect())]
                }
                Some(levels) => {
                    let indicator = |(code, name)| {
                        (
                            format!("{}{name}", variable.label),
                            vec![self.atom(&variable.expression, Some(code))],
                        )
                    };
                    levels.into_iter().skip(usize::from(has_baseline)).map(indicator).collect()
                }
            };
            let extend = |(name, more): &(String, Vec<usize>), (names, atoms): &(Vec<String>, Vec<usize>)| {
                ([&names[..], std::slice::from_ref(name)].concat(), [&atoms[..], more].concat())
            };
            limits::check(
                products.len() * choices.len(),
                limits::COEFFICIENTS,
                &format!("coefficients in `{}`", term.label()),
                "Merge levels.",
            )?;
            products = choices
                .iter()
                .flat_map(|choice| products.iter().map(move |product| extend(choice, product)))
                .collect();
        }
        // The cells of a table of factors add up to the intercept, so the last is the baseline, as in R's `glm`.
        products.truncate(products.len() - usize::from(is_every_cell));
        for (place, (names, atoms)) in products.into_iter().enumerate() {
            let meaning = self.meaning(term, place, formula);
            self.coefficients.push(Coefficient::new(names.join(":"), term.label(), meaning, &atoms));
        }
        limits::check(
            self.coefficients.len(),
            limits::COEFFICIENTS,
            "or more coefficients",
            "Use fewer terms or levels.",
        )
    }

    /// The name and the atom of each column of an `s()`: one for each knot but the first.
    fn curve(&mut self, variable: &Variable) -> Result<Vec<(String, Vec<usize>)>> {
        let (label, knots) = (&variable.label, variable.knots());
        if knots.is_empty() {
            fail!(
                BadFormula,
                "`{label}` can only be fitted to a pattern with rasters. Write a polynomial here, as in `a + I(a^2)`."
            );
        }
        let names = knot_names(knots);
        let column = |own: usize| {
            let spline =
                Expression::Spline(Cardinal::new(knots, own).into(), variable.expression.clone().into());
            (format!("{label}[{}]", names[own]), vec![self.atom(&spline, None)])
        };
        Ok((1..knots.len()).map(column).collect())
    }

    /// What the coefficient at `place` among those of `term` stands for.
    fn meaning(&self, term: &Term, place: usize, formula: &Formula) -> Meaning {
        let names: Vec<&str> = term.0.iter().flat_map(|variable| variable.expression.names()).collect();
        let mut others = formula.terms.iter().filter(|other| *other != term).flat_map(|other| &other.0);
        if others.any(|other| other.expression.names().iter().any(|name| names.contains(name))) {
            return Meaning::Entangled;
        }
        match (term.0.len(), term.0.iter().find_map(|variable| self.factor(variable))) {
            (2.., _) if term.0.iter().any(|variable| variable.expression.is_logical()) => Meaning::Entangled,
            (1, None) if term.0[0].smooth.is_some() => {
                let names = knot_names(term.0[0].knots());
                Meaning::Knot { value: names[place + 1].clone(), first: names[0].clone() }
            }
            (_, None) if term.0.iter().any(|variable| variable.smooth.is_some()) => Meaning::Entangled,
            (_, None) => Meaning::Slope,
            (1, Some(Factor { levels, .. })) => {
                Meaning::Level { level: levels[place + 1].1.clone(), baseline: levels[0].1.clone() }
            }
            _ => Meaning::Entangled,
        }
    }

    fn atom(&mut self, expression: &Expression, level: Option<f64>) -> usize {
        let atom = Atom { expression: expression.clone(), level, centre: 0.0 };
        self.atoms.iter().position(|known| *known == atom).unwrap_or_else(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        })
    }

    /// Centring an atom leaves the model the same if every column that has it also appears with one fewer of it.
    /// It is what keeps the digits of `x^2` when x is a UTM coordinate.
    fn can_centre(&self, atom: usize) -> bool {
        let has_lower = |coefficient: &Coefficient| {
            let Some(place) = coefficient.atoms.iter().position(|&used| used == atom) else { return true };
            let lower = [&coefficient.atoms[..place], &coefficient.atoms[place + 1..]].concat();
            self.coefficients.iter().any(|other| other.atoms == lower)
        };
        self.atoms[atom].level.is_none() && self.coefficients.iter().all(has_lower)
    }
}

/// With as few digits as tell them apart.
fn knot_names(knots: &[f64]) -> Vec<String> {
    let with = |digits| knots.iter().map(|&knot| text::significant(knot, digits)).collect::<Vec<_>>();
    (3..17)
        .map(with)
        .find(|names| names.windows(2).all(|pair| pair[0] != pair[1]))
        .unwrap_or_else(|| with(17))
}
