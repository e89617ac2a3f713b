//! The exhaustive search for ambiguous phrases, on word diagrams.
//!
//! # Idea
//!
//! The rules are cut to two symbols each, and each nonterminal's words are built one length at a time.
//! They are built from its parts' words taken as plain sets, so a word that arises twice has two rules
//! or two splits at that very nonterminal. That is a **finding**. Its shortest sentence is the phrase
//! inside the nonterminal's shortest context.
//!
//! Between brackets, few words need be kept. So each pair of contents of one family, and each content
//! with itself, keeps one shortest common word and no other.
//!
//! # Why it loses no shortest witness
//!
//! Take a shortest witness, and the phrase where its two trees part. If they read the tokens between
//! two matching brackets as contents G and H, any other word of both G and H gives two trees as well,
//! and they still part at the same node. So put the kept word there, which is no longer. The phrase
//! is then made of kept words only, and arises twice when its length is built. A content's own findings
//! are noted before its words are cut down.
//!
//! **Invariant:** a nonterminal with **margin** m has been built for every length l with l + m less than
//! [`Search::searched_below`]. No context of it is shorter than its margin, so every witness below that
//! bound has given a finding whose sentence is no longer.
//!
//! # Example
//!
//! In `S → x E y`, `E → E + E | a`, the margin of E is 2. E has `a` and `a + a` once each. At length 5,
//! `a + a + a` arises from two splits, which is a finding with a sentence of 7 tokens. From then on it
//! counts as one word of E, so S is not blamed for it.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::brackets::Bracketed;
use super::twins::without_twins;
use crate::grammar::{Contexts, Nonterminal, Rule, RuleId, Rules, Shortest, Terminal};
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

/// A pair of brackets, as an index into [`Bracketed::families`].
type Family = usize;

/// The next length of a unit that is not built to its end.
struct Pending {
    unit: Unit,
    phrase_length: u64,
    /// No shorter sentence needs it.
    sentence_length: u64,
}

/// The shortest word that two contents have in common.
#[derive(Clone, Copy)]
struct CommonWord {
    length: u64,
    /// The set of just that word.
    word: Diagram,
}

pub(super) struct Search {
    layers: Layers,
    /// The user's rule for each of the search's.
    origins: Vec<RuleId>,
    /// The nonterminals from this number on are pieces of rules.
    first_piece: usize,
    shortest: Shortest,
    contexts: Contexts,
    /// By unit: at most its context's length, and the same for all contents of one family.
    margins: Vec<Option<u64>>,
    /// By nonterminal: the pair of brackets whose content it is.
    family_of: Vec<Option<Family>>,
    /// By pair of contents, the lesser first.
    common: BTreeMap<[Unit; 2], CommonWord>,
    /// The shortest phrase of each nonterminal found ambiguous.
    pub findings: BTreeMap<Nonterminal, Finding>,
}

impl Search {
    pub fn new(kept: &Rewritten, budget: &Budget) -> Result<Self> {
        let bracketed = Bracketed::new(&without_twins(kept));
        let Rewritten { rules, origins } = bracketed.rules.split();
        let mut family_of = vec![None; rules.nonterminal_count()];
        for (family, contents) in bracketed.families.iter().enumerate() {
            for content in contents {
                family_of[content.index()] = Some(family);
            }
        }
        let shortest = Shortest::new(&rules);
        let by_family = contexts_by_family(&rules, &shortest, &bracketed.families);
        let contexts = Contexts::new(&rules, &shortest);
        let layers = Layers::new(rules, Multiplicity::Marked, budget)?;
        let margins = layers.units().map(|unit| by_family.length(layers.member(unit))).collect();
        Ok(Self {
            layers,
            origins,
            first_piece: kept.rules.nonterminal_count(),
            shortest,
            contexts,
            margins,
            family_of,
            common: BTreeMap::new(),
            findings: BTreeMap::new(),
        })
    }

    fn pending(&self) -> impl Iterator<Item = Pending> + '_ {
        self.layers.units().filter_map(|unit| {
            let phrase_length = self.layers.next_length(unit)?;
            Some(Pending { unit, phrase_length, sentence_length: phrase_length.saturating_add(self.margins[unit]?) })
        })
    }

    /// All sentences shorter than this are searched; `None` once a finite language is searched to its end.
    pub fn searched_below(&self) -> Option<u64> {
        self.pending().map(|pending| pending.sentence_length).min()
    }

    /// The finding with the shortest sentence.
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
        let wanted = self.pending().filter(|pending| pending.sentence_length <= longest);
        let mut due = wanted.min_set_by_key(|pending| match order {
            Order::BySentence => pending.sentence_length,
            Order::ByPhrase => pending.phrase_length,
        });
        // Units are numbered parts first. Nothing of the same length needs a content, since brackets
        // stand around it, so contents can come last, each family together.
        due.sort_unstable_by_key(|pending| (pending.phrase_length, self.family(pending.unit), pending.unit));
        let are_built_together = |one: &Pending, other: &Pending| {
            let family = self.family(one.unit);
            family.is_some() && family == self.family(other.unit) && one.phrase_length == other.phrase_length
        };
        let batches: Vec<_> = due.chunk_by(are_built_together).collect();
        for batch in batches {
            self.build_batch(batch, budget)?;
        }
        Ok(!due.is_empty())
    }

    fn family(&self, unit: Unit) -> Option<Family> {
        self.family_of[self.layers.member(unit).index()]
    }

    /// Builds one unit, or the contents of one family. Nothing is stored until all is built, so a
    /// limit leaves the batch to be done again.
    fn build_batch(&mut self, batch: &[Pending], budget: &Budget) -> Result<()> {
        let mut built = Vec::new();
        for pending in batch {
            built.push((pending.unit, self.build(pending.unit, budget)?));
        }
        if self.family(batch[0].unit).is_some() {
            self.keep_common_words(&mut built, batch[0].phrase_length, budget)?;
        }
        for (unit, words) in built {
            self.layers.store(unit, words);
        }
        Ok(())
    }

    /// The unit's words of its next length, as a plain set. Notes a finding if one arises twice.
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
                    let word = self.layers.pool.word(&word, budget)?;
                    self.common.insert([one, other], CommonWord { length, word });
                }
                // The word may also be from an earlier try at this batch, which a limit cut short.
                if let Some(common) = self.common.get(&[one, other])
                    && common.length == length
                {
                    kept[at].push(common.word);
                    kept[other_at].push(common.word);
                }
            }
        }
        for ((_, words), kept) in built.iter_mut().zip(kept) {
            *words = self.layers.union(kept.into_iter().unique(), budget)?;
        }
        Ok(())
    }
}

/// The shortest contexts, where any content may take the place of any other of its family. That makes a
/// family's contents due at the same time, so that they can be compared.
fn contexts_by_family(rules: &Rules, shortest: &Shortest, families: &[Vec<Nonterminal>]) -> Contexts {
    // A unit rule hands a context on unchanged, so a ring of them gives all members the family's shortest.
    let mut list = rules.list().to_vec();
    for contents in families {
        let ring = contents.iter().zip(contents.iter().cycle().skip(1));
        list.extend(ring.map(|(&lhs, &next)| Rule { lhs, rhs: vec![next.into()] }));
    }
    Contexts::new(&rules.with_rules(list), shortest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spaced;

    #[test]
    fn a_finding_comes_at_the_length_of_its_sentence_and_blames_one_nonterminal() {
        let (grammar, budget) = (spaced("S -> x E y; E -> E + E | a"), Budget::default());
        let mut search = Search::new(&Rewritten::new(grammar.rules()), &budget).unwrap();
        while search.step(Order::BySentence, 6, &budget).unwrap() {}
        assert_eq!((search.searched_below(), search.best()), (Some(7), None));

        while search.step(Order::BySentence, 11, &budget).unwrap() {}
        let best = search.best().unwrap();
        assert_eq!((best.phrase.len(), best.sentence_length), (5, 7));
        let mut owners = search.findings.values().map(|finding| grammar.rules()[search.owner(finding, 0).0].lhs);
        assert!(owners.all(|owner| grammar.name(owner) == "E"));
    }

    #[test]
    fn the_contents_of_a_family_share_its_shortest_context() {
        let kept = Rewritten::new(spaced("S -> x x ( A ) | ( B ); A -> a; B -> b B | b").rules());
        let Bracketed { rules: Rewritten { rules, .. }, families } = Bracketed::new(&kept);
        let shortest = Shortest::new(&rules);
        let lengths = |contexts: Contexts| families[0].iter().map(|&it| contexts.length(it).unwrap()).collect_vec();
        assert_eq!(lengths(Contexts::new(&rules, &shortest)), [4, 2]);
        assert_eq!(lengths(contexts_by_family(&rules, &shortest, &families)), [2, 2]);
    }
}
