//! Where is this grammar ambiguous, all told?

use std::ops::Range;

use itertools::Itertools;
use serde::Serialize;

use super::contract::{Answer, Keys, serialize_as_answer};
use super::json::{PickJson, PlacedRule, WordJson, placed};
use super::options::options;
use crate::ambiguity::Fault;
use crate::grammar::{Authorship, Grammar, Nonterminal, Word};
use crate::lint::{self, Baseline, Finding, Open, Site, Survey, Trait};
use crate::lr::Resolved;
use crate::notation::{Production, decode_text};
use crate::support::{Budget, Diagnostic, Limit, Place, Result};
use crate::tree::{Node, Parting, Pick, Rivals, Tree};

options! {
    /// How [`Lint`] is asked. By default its effort is a fixed number of steps, the same on any machine.
    LintOptions {
        /// Takes every cause as accepted, as when the baseline is being renewed.
        accept: bool,
    }
    optional {
        /// Finds exactly the causes that have a sentence of at most so many tokens.
        max_length: u64,
        /// The contents of a file of accepted causes.
        baseline: Vec<u8>,
        /// The name of that file, for messages.
        baseline_name: String,
    }
}

/// Every cause of ambiguity in some grammars, each once.
///
/// Each choice between two rules and each split of one rule is a [`Cause`], or proved clear, or open.
///
/// ```
/// use gramlens::Grammar;
/// use gramlens::answer::{Answer, Lint, LintOptions};
///
/// let grammars: [Grammar; 1] = ["S -> E | a\nE -> E+E | a".parse()?];
/// let lint = Lint::ask(&grammars, &LintOptions::new())?;
/// assert!(lint.causes().map(|cause| (cause.nonterminal(), cause.line())).eq([("S", Some(1)), ("E", Some(2))]));
/// assert_eq!((lint.is_yes(), lint.open_places()), (false, 0));
///
/// let known = LintOptions::new().baseline(lint.renewed_baseline().into_bytes());
/// assert!(Lint::ask(&grammars, &known)?.is_yes());
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Lint {
    pub(crate) files: Vec<LintedFile>,
    baseline: Baseline,
}

#[derive(Debug, Clone)]
pub(crate) struct LintedFile {
    pub grammar: Grammar,
    pub authorship: Authorship,
    /// In the order of the source.
    pub causes: Vec<Cause>,
    pub open: Vec<Open>,
    pub places: u64,
    pub starts: Vec<Nonterminal>,
    /// The conflicts that `%expect` announces, and those that there are.
    pub expectation: Option<[[usize; 2]; 2]>,
    pub stale: Vec<String>,
    limit: Option<Limit>,
}

/// An ambiguous place, with two trees of a sentence that part there. [`Lint`] has an example.
#[derive(Debug, Clone)]
pub struct Cause {
    pub(crate) site: Site,
    pub(crate) place: Option<Place>,
    pub(crate) kind: Option<Fault>,
    pub(crate) pick: Option<Pick>,
    owner: Nonterminal,
    trees: [Tree; 2],
    parting: usize,
    is_shortest: bool,
    is_accepted: bool,
}

impl Lint {
    /// A limit leaves more places open. It is an error only if it comes before the places are listed.
    ///
    /// # Errors
    ///
    /// Also if the baseline cannot be read.
    pub fn ask(grammars: &[Grammar], options: &LintOptions) -> Result<Self> {
        let text = decode_text(options.baseline.as_deref().unwrap_or_default(), Some("utf-8"));
        let baseline = text.and_then(|(text, _)| Baseline::read(&text));
        let mut baseline = baseline.map_err(|error| error.about(options.baseline_name.as_deref()))?;
        let budget = options.limits.start();
        let linted = grammars.iter().map(|grammar| LintedFile::new(grammar, options, &mut baseline, &budget));
        let mut files: Vec<_> = linted.try_collect()?;
        for file in files.iter_mut().filter(|_| !options.accept) {
            file.stale = baseline.stale(&file.grammar);
        }
        Ok(Self { files, baseline })
    }

    /// Grammar by grammar, in the order of the source.
    pub fn causes(&self) -> impl Iterator<Item = &Cause> {
        self.files.iter().flat_map(|file| &file.causes)
    }

    /// The number of places that have neither a sentence nor a proof.
    pub fn open_places(&self) -> usize {
        self.files.iter().map(|file| file.open.len()).sum()
    }

    /// The text of a baseline that accepts all these causes. It keeps the comments of the given one,
    /// and its lines about other grammars.
    pub fn renewed_baseline(&self) -> String {
        self.baseline.renewed(&self.files.iter().map(|file| file.grammar.clone()).collect_vec())
    }
}

impl LintedFile {
    fn new(grammar: &Grammar, options: &LintOptions, baseline: &mut Baseline, budget: &Budget) -> Result<Self> {
        let Survey { causes, open, places, starts, limit } = Survey::of(grammar, options.max_length, budget)?;
        let authorship = Authorship::new(grammar);
        let mut expectation = None;
        if let Some(expected) = grammar.expected_conflicts().filter(|_| limit.is_none() && !causes.is_empty()) {
            expectation = Some([expected, Resolved::new(grammar, budget)?.conflict_counts()]);
        }
        let is_all_accepted = options.accept || expectation.is_some_and(|[expected, found]| expected == found);
        let sites = causes.iter().map(|cause| cause.site).collect_vec();
        let accepted = baseline.judge(grammar, &sites, &open.iter().map(|open| open.site).collect_vec());
        let causes = causes.into_iter().zip(accepted);
        let mut causes = causes
            .map(|(cause, is_accepted)| Cause {
                is_shortest: cause.is_shortest(),
                is_accepted: is_accepted || is_all_accepted,
                ..Cause::new(cause.site, cause.rivals, &authorship)
            })
            .collect_vec();
        causes.sort_by_key(|cause| cause.place);
        let grammar = grammar.clone();
        Ok(Self { grammar, authorship, causes, open, places, starts, expectation, stale: Vec::new(), limit })
    }

    pub fn findings(&self) -> Vec<Finding> {
        let traits = self.causes.iter().map(|cause| {
            let &Cause { owner, site, kind, is_accepted, .. } = cause;
            Trait { owner, site, fault: kind, is_accepted, length: cause.word().len() }
        });
        lint::group(&traits.collect_vec())
    }

    /// No open place has a sentence of at most so many tokens.
    pub fn searched_to(&self) -> Option<u64> {
        self.open.iter().map(|open| open.searched_below).min()?.checked_sub(1)
    }
}

impl Cause {
    pub(super) fn new(site: Site, Rivals { trees, pick }: Rivals, authorship: &Authorship) -> Self {
        let parting = Parting::of(&trees[0], &trees[1]).map_or(0, |parting| parting.node);
        let kind = Fault::of(trees.each_ref().map(|tree| tree.node(parting)));
        let place = site.rules().filter_map(|rule| authorship.place(rule)).min();
        Self {
            site,
            place,
            kind,
            pick,
            owner: authorship.owner(site.both()[0]),
            trees,
            parting,
            is_shortest: false,
            is_accepted: false,
        }
    }

    /// The author's nonterminal that holds the place, never a helper.
    pub fn nonterminal(&self) -> &str {
        self.grammar().name(self.owner)
    }

    /// The two rules of a choice, or the one rule of a split.
    pub fn productions(&self) -> impl Iterator<Item = Production<'_>> {
        self.site.rules().map(|rule| Production::new(self.grammar(), rule))
    }

    /// The line of the first of them.
    pub fn line(&self) -> Option<usize> {
        self.place.map(|place| place.line as usize)
    }

    /// The name of the file with that line, which for an ANTLR grammar may be one that it imports.
    pub fn file(&self) -> Option<&str> {
        self.grammar().file_of(self.place?)
    }

    /// Whether one of the two trees passes a predicate of an ANTLR grammar, which may rule it out.
    pub fn is_conditional(&self) -> bool {
        self.trees.iter().any(Tree::passes_predicate)
    }

    /// For an ANTLR grammar: the index of the tree that ANTLR prefers to the other.
    pub fn preferred(&self) -> Option<usize> {
        self.pick.map(|pick| pick.side)
    }

    /// The word of both trees.
    pub fn word(&self) -> &Word {
        self.trees[0].word()
    }

    /// Whether it is known that no shorter sentence shows this cause.
    pub fn is_shortest(&self) -> bool {
        self.is_shortest
    }

    /// Their root is the start symbol, or one that stands in for it where that does not reach the place.
    pub fn trees(&self) -> &[Tree; 2] {
        &self.trees
    }

    /// The positions of the tokens under the node at which the trees part.
    pub fn span(&self) -> Range<usize> {
        self.parting_nodes()[0].span()
    }

    /// The kind of fault, such as `precedence`, if it is a known one.
    pub fn fault(&self) -> Option<&'static str> {
        self.kind.map(Fault::name)
    }

    /// Whether a baseline, or a yacc file's `%expect`, accepts it.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.word().grammar()
    }

    pub(crate) fn parting_nodes(&self) -> [Node<'_>; 2] {
        self.trees.each_ref().map(|tree| tree.node(self.parting))
    }

    /// The keys that name the place.
    pub(super) fn place_json(&self) -> PlaceJson<'_> {
        let rules = placed(self.grammar(), self.site.rules());
        let file = self.place.and_then(|place| self.grammar().other_file_of(place));
        let (line, fault, pick) = (self.line(), self.fault(), self.pick.map(PickJson::from));
        PlaceJson { nonterminal: self.nonterminal(), rules, line, file, fault, pick }
    }
}

impl Answer for Lint {
    /// Whether every cause is accepted.
    fn is_yes(&self) -> bool {
        self.causes().all(Cause::is_accepted)
    }

    fn limit(&self) -> Option<Limit> {
        self.files.iter().find_map(|file| file.limit.clone())
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.files.iter().flat_map(|file| file.grammar.warnings()).cloned().collect()
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Json<'a> {
    One(FileJson<'a>),
    Several { files: Vec<FileJson<'a>> },
}

#[derive(Serialize)]
struct FileJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    causes: Vec<CauseJson<'a>>,
    open: Vec<OpenJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_to: Option<u64>,
    stale: &'a [String],
    places: u64,
    starts: Vec<&'a str>,
}

#[derive(Serialize)]
pub(super) struct PlaceJson<'a> {
    nonterminal: &'a str,
    rules: Vec<PlacedRule<'a>>,
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<&'static str>,
    #[serde(flatten)]
    pick: Option<PickJson>,
}

#[derive(Serialize)]
struct CauseJson<'a> {
    #[serde(flatten)]
    place: PlaceJson<'a>,
    start: &'a str,
    #[serde(flatten)]
    word: WordJson<'a>,
    from: usize,
    to: usize,
    shown: &'a [Tree; 2],
    shortest: bool,
    accepted: bool,
    conditional: bool,
}

#[derive(Serialize)]
struct OpenJson<'a> {
    #[serde(flatten)]
    place: PlaceJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_to: Option<u64>,
}

impl<'a> FileJson<'a> {
    fn new(file: &'a LintedFile, name: Option<&'a str>) -> Self {
        let LintedFile { grammar, authorship, .. } = file;
        let causes = file.causes.iter().map(|cause| CauseJson {
            place: cause.place_json(),
            start: cause.grammar().start(),
            word: cause.word().into(),
            from: cause.span().start,
            to: cause.span().end,
            shown: &cause.trees,
            shortest: cause.is_shortest,
            accepted: cause.is_accepted,
            conditional: cause.is_conditional(),
        });
        let open = file.open.iter().map(|&Open { site, searched_below }| OpenJson {
            place: PlaceJson {
                nonterminal: grammar.name(authorship.owner(site.both()[0])),
                rules: placed(grammar, site.rules()),
                line: authorship.place(site.both()[0]).map(|place| place.line as usize),
                file: authorship.place(site.both()[0]).and_then(|place| grammar.other_file_of(place)),
                fault: None,
                pick: None,
            },
            searched_to: searched_below.checked_sub(1),
        });
        Self {
            file: name,
            causes: causes.collect(),
            open: open.collect(),
            searched_to: file.searched_to(),
            stale: &file.stale,
            places: file.places,
            starts: file.starts.iter().map(|&start| grammar.name(start)).collect(),
        }
    }
}

impl Keys for Lint {
    fn keys(&self) -> impl Serialize {
        let named = |file| FileJson::new(file, Some(file.grammar.file_name().unwrap_or("-")));
        match &self.files[..] {
            [only] => Json::One(FileJson::new(only, None)),
            files => Json::Several { files: files.iter().map(named).collect() },
        }
    }
}

serialize_as_answer!(Lint);
