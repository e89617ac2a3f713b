//! The exhaustive search for ambiguous phrases, on word diagrams.
//!
//! Each nonterminal's words are built from its parts' words taken as plain sets, so a word that
//! arises twice is ambiguous at that very nonterminal.
//!
//! Between brackets, few words need be kept. If two trees read the same tokens there as contents G
//! and H, any other word of both G and H gives two trees as well. So each pair of contents keeps one
//! shortest common word and no other, and a shortest witness remains.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use itertools::Itertools;

use super::brackets::Bracketed;
use super::twins::without_twins;
use crate::grammar::{Contexts, Nonterminal, RuleId, Rules, Shortest, Terminal};
use crate::language::{Diagram, Layers, Multiplicity, Unit};
use crate::normal::Rewritten;
use crate::support::{Budget, Result};

/// An ambiguous phrase of the search's own rules.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Finding {
    /// The length of the shortest sentence around the phrase, with it.
    pub sentence_length: u64,
    pub phrase: Vec<Terminal>,
    nonterminal: Nonterminal,
}

/// What to build next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// What the shortest sentences not yet searched need. This clears lengths soonest.
    BySentence,
    /// The shortest phrases not yet searched. This finds a small fault soonest, however deep it lies.
    ByPhrase,
}

pub(super) struct Search {
    layers: Layers,
    origins: Vec<RuleId>,
    /// The nonterminals from this number on are pieces of rules.
    first_piece: usize,
    shortest: Shortest,
    contexts: Contexts,
    /// By unit: at most its context's length, and the same for all contents of one family.
    margins: Vec<Option<u64>>,
    /// By nonterminal: the pair of brackets whose content it is.
    families: Vec<Option<usize>>,
    /// For pairs of contents: the length of their shortest common word, and the set of that word.
    common: BTreeMap<[Unit; 2], (u64, Diagram)>,
    /// The shortest phrase of each nonterminal found ambiguous.
    pub findings: BTreeMap<Nonterminal, Finding>,
}

impl Search {
    pub fn new(kept: &Rewritten, budget: &Budget) -> Result<Self> {
        let bracketed = Bracketed::new(&without_twins(kept));
        let Rewritten { rules, origins } = bracketed.rules.split();
        let mut families = vec![None; rules.nonterminal_count()];
        for (family, contents) in bracketed.families.iter().enumerate() {
            contents.iter().for_each(|content| families[content.index()] = Some(family));
        }
        let shortest = Shortest::new(&rules);
        let margins = margins(&rules, &shortest, &bracketed.families, &families);
        let contexts = Contexts::new(&rules, &shortest);
        let layers = Layers::new(rules, Multiplicity::Marked, budget)?;
        let margins = layers.units().map(|unit| margins[layers.member(unit).index()]).collect();
        Ok(Self {
            layers,
            origins,
            first_piece: kept.rules.nonterminal_count(),
            shortest,
            contexts,
            margins,
            families,
            common: BTreeMap::new(),
            findings: BTreeMap::new(),
        })
    }

    /// For each unit that is not built to its end: the sentence length that needs it next, and its own next length.
    fn pending(&self) -> impl Iterator<Item = (u64, u64, Unit)> + '_ {
        self.layers.units().filter_map(|unit| {
            let length = self.layers.next_length(unit)?;
            Some((length.saturating_add(self.margins[unit]?), length, unit))
        })
    }

    /// All sentences shorter than this are searched; `None` once a finite language is searched to its end.
    pub fn searched_below(&self) -> Option<u64> {
        self.pending().map(|(sentence, ..)| sentence).min()
    }

    pub fn best(&self) -> Option<&Finding> {
        self.findings.values().min_by_key(|finding| (finding.sentence_length, finding.phrase.len()))
    }

    /// The finding inside its shortest sentence. The caller looks at the length first.
    pub fn sentence(&self, finding: &Finding) -> Vec<Terminal> {
        let [before, after] = self.contexts.words(self.layers.rules(), &self.shortest, finding.nonterminal);
        [&before[..], &finding.phrase, &after].concat()
    }

    /// A rule of the user's nonterminal that the finding belongs to, and the finding as a whole
    /// phrase of that nonterminal, if it has at most `longest` tokens.
    pub fn owner(&self, finding: &Finding, longest: u64) -> (RuleId, Option<Vec<Terminal>>) {
        let rules = self.layers.rules();
        let (owner, [before, after]) =
            self.contexts.climb(rules, finding.nonterminal, |upper| upper.index() < self.first_piece);
        let form = [before, finding.phrase.iter().map(|&token| token.into()).collect(), after].concat();
        let fits = self.shortest.length_of(&form).is_some_and(|length| length <= longest);
        (self.origins[rules.of(owner)[0].index()], fits.then(|| self.shortest.word(rules, &form)))
    }

    /// Builds one more length, for sentences of at most `longest` tokens. False if there is none left.
    pub fn step(&mut self, order: Order, longest: u64, budget: &Budget) -> Result<bool> {
        budget.spend(self.layers.units().len())?;
        budget.hold(self.layers.bytes())?;
        let pending = self.pending().filter(|&(sentence, ..)| sentence <= longest);
        let due =
            pending.min_set_by_key(|&(sentence, length, _)| if order == Order::BySentence { sentence } else { length });
        // Nothing of the same length needs a content, so contents can come last, each family together.
        let family = |unit: Unit| self.families[self.layers.member(unit).index()];
        let due: Vec<_> =
            due.into_iter().map(|(_, length, unit)| (length, family(unit), unit)).sorted_unstable().collect();
        for batch in due.chunk_by(|one, other| one.1.is_some() && (one.0, one.1) == (other.0, other.1)) {
            let (length, family, _) = batch[0];
            let built = batch.iter().map(|&(.., unit)| Ok((unit, self.build(unit, budget)?)));
            let mut built: Vec<_> = built.collect::<Result<_>>()?;
            if family.is_some() {
                self.keep_common_words(&mut built, length, budget)?;
            }
            built.into_iter().for_each(|(unit, words)| self.layers.store(unit, words));
        }
        Ok(!due.is_empty())
    }

    fn build(&mut self, unit: Unit, budget: &Budget) -> Result<Diagram> {
        let words = self.layers.build(unit, budget)?;
        let nonterminal = self.layers.member(unit);
        if self.layers.pool.has_many(words) && !self.findings.contains_key(&nonterminal) {
            let phrase = self.layers.pool.first_with_many(words);
            let around = self.contexts.length(nonterminal).unwrap_or(u64::MAX);
            let sentence_length = around.saturating_add(phrase.len() as u64);

            self.findings.insert(nonterminal, Finding { sentence_length, phrase, nonterminal });
        }
        self.layers.flattened(words, budget)
    }

    /// Cuts the words of one family's contents down to those that first join a pair of them.
    fn keep_common_words(&mut self, built: &mut [(Unit, Diagram)], length: u64, budget: &Budget) -> Result<()> {
        let mut kept = vec![Vec::new(); built.len()];
        for (at, &(one, words)) in built.iter().enumerate() {
            for (other_at, &(other, other_words)) in built.iter().enumerate().skip(at) {
                budget.spend(4)?;
                if !self.common.contains_key(&[one, other])
                    && let Some(word) = self.layers.pool.first_common([words, other_words], budget)?
                {
                    self.common.insert([one, other], (length, self.layers.pool.word(&word, budget)?));
                }
                if let Some(&(_, word)) = self.common.get(&[one, other]).filter(|&&(first_at, _)| first_at == length) {
                    kept[at].push(word);
                    kept[other_at].push(word);
                }
            }
        }
        for ((_, words), kept) in built.iter_mut().zip(kept) {
            *words = self.layers.union(kept.into_iter().unique(), budget)?;
        }
        Ok(())
    }
}

/// Shortest contexts, where any content may take the place of any other of its family.
fn margins(
    rules: &Rules,
    shortest: &Shortest,
    contents: &[Vec<Nonterminal>],
    families: &[Option<usize>],
) -> Vec<Option<u64>> {
    let mut margins = vec![None; rules.nonterminal_count()];
    let mut open = BinaryHeap::from([Reverse((0u64, rules.start))]);
    let mut is_reached = vec![false; contents.len()];
    while let Some(Reverse((margin, lhs))) = open.pop() {
        if margins[lhs.index()].is_some() {
            continue;
        }
        margins[lhs.index()] = Some(margin);
        if let Some(family) = families[lhs.index()].filter(|&family| !std::mem::replace(&mut is_reached[family], true))
        {
            open.extend(contents[family].iter().map(|&content| Reverse((margin, content))));
        }
        for rhs in rules.of(lhs).iter().map(|&id| &rules[id].rhs) {
            for (at, used) in rhs.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?))) {
                let beside = rhs.get(1 - at).map_or(Some(0), |&sibling| shortest.length(sibling));
                open.extend(beside.map(|beside| Reverse((margin.saturating_add(beside), used))));
            }
        }
    }
    margins
}
