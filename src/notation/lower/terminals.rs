//! Literals, classes and tokens as terminals, of which no two share a character.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Lowering, Role, source_text};
use crate::grammar::{Symbol, Terminal};
use crate::notation::class;
use crate::notation::draft::{Draft, Kind};
use crate::notation::limits::MAX_CLASS_WORK;
use crate::notation::source::Span;
use crate::support::{CharSet, Code, Diagnostic, Result, only_character};

#[derive(Default)]
pub(super) struct Alphabet<'d> {
    on_characters: bool,
    /// Disjoint sets, and for each class of the draft those that make it up.
    atoms: Vec<CharSet>,
    parts: FxHashMap<CharSet, Vec<usize>>,
    /// The literals, gathered only if a token could clash with one.
    literals: FxHashSet<&'d str>,
    tokens: FxHashMap<&'d str, Terminal>,
    /// The terminals that rules use, by their text.
    used: FxHashMap<&'d str, Terminal>,
    /// What each letter of a caseless literal stands for.
    letters: FxHashMap<char, Symbol>,
}

impl<'d> Alphabet<'d> {
    pub fn new(draft: &'d Draft) -> Result<Self> {
        let mut alphabet = Self { on_characters: draft.on_characters, ..Self::default() };
        let (mut classes, mut has_names) = (BTreeSet::new(), false);
        draft.for_each_leaf(|leaf| match &leaf.kind {
            Kind::Class(members) => drop(classes.insert(members)),
            Kind::Name(_) | Kind::Prose(_) => has_names = true,
            _ => {}
        });
        if classes.is_empty() && !has_names {
            return Ok(alphabet);
        }
        let mut singles = BTreeSet::new();
        draft.for_each_leaf(|leaf| match &leaf.kind {
            Kind::Bare(text) | Kind::Literal(text) if !draft.on_characters => {
                alphabet.literals.insert(text);
                singles.extend(only_character(text));
            }
            Kind::Bare(text) | Kind::Literal(text) => singles.extend(text.chars()),
            Kind::Caseless(text) => singles.extend(text.chars().flat_map(both_cases)),
            _ => {}
        });
        let ranges: usize = classes.iter().map(|set| set.code_points().len()).sum();
        if classes.len().saturating_mul(ranges + singles.len()) > MAX_CLASS_WORK {
            return Err(Diagnostic::new(
                Code::TooLarge,
                format!("the classes times their ranges are past the limit of {MAX_CLASS_WORK}"),
            )
            .into());
        }
        let sets: Vec<_> = classes.into_iter().cloned().chain(singles.into_iter().map(CharSet::from)).collect();
        let (atoms, parts) = CharSet::atoms(&sets);
        if let Some(name) = atoms.iter().map(class::name).find(|name| alphabet.literals.contains(name.as_str())) {
            return Err(Diagnostic::new(Code::SymbolClash, format!("`{name}` is both a class and a literal")).into());
        }
        Ok(Self { atoms, parts: sets.into_iter().zip(parts).collect(), ..alphabet })
    }
}

fn both_cases(letter: char) -> [char; 2] {
    [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()]
}

impl<'d> Lowering<'d> {
    fn terminal(&mut self, text: &'d str) -> Symbol {
        (*self.alphabet.used.entry(text).or_insert_with(|| self.builder.terminal(text))).into()
    }

    pub(super) fn literal(&mut self, text: &'d str, rhs: &mut Vec<Symbol>) {
        if self.alphabet.on_characters {
            rhs.extend(text.split_inclusive(|_| true).map(|character| self.terminal(character)));
        } else if !text.is_empty() {
            rhs.push(self.terminal(text));
        }
    }

    pub(super) fn caseless(&mut self, text: &str, span: Span, rhs: &mut Vec<Symbol>) {
        for character in text.chars() {
            let [lower, upper] = both_cases(character);
            if let Some(&known) = self.alphabet.letters.get(&lower) {
                rhs.push(known);
                continue;
            }
            let cases = [lower, upper].map(|case| Symbol::from(self.builder.terminal(&case.to_string())));
            let mut symbol = cases[0];
            if lower != upper {
                let helper = self.fresh_helper(&format!("\"{lower}\""));
                cases.into_iter().for_each(|case| self.rule(helper, vec![case], span));
                symbol = helper.into();
            }
            self.alphabet.letters.insert(lower, symbol);
            rhs.push(symbol);
        }
    }

    /// One terminal, or a helper with a rule for each part where the class overlaps others.
    pub(super) fn class(&mut self, members: &CharSet, span: Span) -> Result<Symbol> {
        if let [atom] = self.alphabet.parts[members][..] {
            return Ok(self.atom(atom));
        }
        // What is left of an exception has no text of its own.
        let text = if span.start() == span.end() { class::name(members) } else { source_text(self.source, span) };
        let helper = self.helper(Role::Class, text, |this, helper| {
            let parts = this.alphabet.parts[members].clone();
            this.expand(parts.len(), span)?;
            for atom in parts {
                let terminal = this.atom(atom);
                this.rule(helper, vec![terminal], span);
            }
            Ok(())
        });
        Ok(helper?.into())
    }

    fn atom(&mut self, atom: usize) -> Symbol {
        let members = &self.alphabet.atoms[atom];
        self.builder.class(&class::name(members), members).into()
    }

    /// The terminal for a name with no rule. It is `<name>` where the author wrote it so, and where
    /// the bare name could be taken for literal text.
    pub(super) fn token(&mut self, name: &'d str, span: Span) -> Terminal {
        if let Some(&known) = self.alphabet.tokens.get(name) {
            return known;
        }
        let is_free = !self.alphabet.on_characters && !self.alphabet.literals.contains(name);
        let is_bare = is_free && self.source.slice(span) == name;
        let mut text = if is_bare { name.to_owned() } else { format!("<{name}>") };
        while self.alphabet.literals.contains(text.as_str()) {
            text = format!("<{text}>");
        }
        let terminal = self.builder.terminal(&text);
        if is_free && !is_bare {
            self.builder.alias(terminal, name);
        }
        self.alphabet.tokens.insert(name, terminal);
        terminal
    }

    /// Adds the terminals that no rule uses, then aliases and precedence.
    pub(super) fn finish_terminals(&mut self, draft: &'d Draft) -> Result<()> {
        draft.alphabet.iter().try_for_each(|item| self.item(item, &mut Vec::new()))?;
        let used = &self.alphabet.used;
        for (text, alias) in &draft.aliases {
            used.get(text.as_ref()).into_iter().for_each(|&terminal| self.builder.alias(terminal, alias));
        }
        for (level, (_, texts)) in draft.levels.iter().enumerate() {
            let terminals = texts.iter().filter_map(|text| used.get(text.as_ref()));
            terminals.for_each(|&terminal| self.builder.set_terminal_level(terminal, level));
        }
        if draft.uses_lr1 {
            self.builder.use_lr1_tables();
        }
        if draft.lacks_default_reductions {
            self.builder.forgo_default_reductions();
        }
        Ok(())
    }
}
