//! A generalization, put in words.

use crate::syntax::{Names, Syntax, Writer};
use crate::term::{Term, Terms, generalize};

#[derive(Debug)]
pub(crate) struct GeneralizationReport {
    pub general: String,
    /// The variables that stand for the differences.
    pub variables: Vec<String>,
    /// For each input, the value of each of those variables.
    pub rows: Vec<Vec<String>>,
}

impl GeneralizationReport {
    /// `None` if there are no inputs. With a `limit`, the text is for people, and is cut there.
    pub fn new(
        syntax: &Syntax,
        terms: &mut Terms,
        inputs: &[Term],
        limit: Option<usize>,
    ) -> Option<GeneralizationReport> {
        let result = generalize(terms, inputs)?;
        // A new variable may not take the name of an old one, or the table would be ambiguous.
        let mut names = Names::avoiding(terms.vars().map(|var| terms.var_name(var)));
        for &var in result.variables.iter() {
            terms.set_var_name(var, names.letter());
        }
        let writer = Writer::new(syntax, terms).named(&[inputs, &[result.general]].concat());
        let writer = match limit {
            Some(limit) => writer.spaced().limited(limit),
            None => writer,
        };
        let row = |instance: &crate::term::Substitution| {
            result.variables.iter().filter_map(|&var| Some(writer.write_operand(instance.get(var)?, 999))).collect()
        };
        Some(GeneralizationReport {
            general: writer.write(result.general),
            variables: result.variables.iter().map(|&var| writer.var_name(var).to_owned()).collect(),
            rows: result.instances.iter().map(row).collect(),
        })
    }
}
