//! The whole of a repair: declarations for a yacc file, else new rules, and what remains.

use std::time::Duration;

use itertools::Itertools;

use super::change::{Change, Trail, cause_text};
use super::declare::{Declared, declared};
use super::judge::Warrant;
use super::preference::Preference;
use super::rewrite::{Progress, rewrite};
use super::route;
use super::search::Mended;
use super::verdict::{steps_for_verdict, verdict};
use crate::ambiguity::{Fault, Proof, Verdict};
use crate::grammar::Grammar;
use crate::lint::Survey;
use crate::lr::kept_rules;
use crate::notation::{Amended, Amendment, amended, written_as_yacc};
use crate::support::{Budget, Error, Limit, Result};
use crate::tree::Parting;

/// The causes that remain are sought after the time for mending is over.
const TIME_FOR_REMAINS: Duration = Duration::from_millis(700);

#[derive(Debug, Clone)]
pub(crate) struct Repair {
    /// The user's own, if nothing was changed.
    pub grammar: Grammar,
    pub text: Text,
    pub changes: Vec<Change>,
    pub assumed: Option<String>,
    /// That it is unambiguous.
    pub proof: Option<Proof>,
    pub warrant: Warrant,
    /// The causes that were seen in it, in words.
    pub remaining: Vec<String>,
    /// What cut the work short.
    pub limit: Option<Limit>,
}

#[derive(Debug, Clone)]
pub(crate) enum Text {
    Rules,
    /// New rules for a yacc file, without its actions.
    YaccRules(String),
    /// The user's yacc file with declarations added.
    Amended(Box<Amended>),
}

/// What is known so far, which stands if a limit ends the work.
#[derive(Default)]
struct Findings {
    verdict: Option<Verdict>,
    declared: Option<Declared>,
    rewritten: Progress,
}

impl Repair {
    pub fn of(user: &Grammar, preference: &Preference, always_rewrites: bool, budget: &Budget) -> Result<Self> {
        let mut findings = Findings::default();
        let limit = match findings.gather(user, preference, always_rewrites, budget) {
            Err(Error::Limit(limit)) => Some(limit),
            outcome => outcome.map(|()| None)?,
        };
        let unchanged = Self::unchanged(user)?;
        let Findings { verdict, declared, rewritten: Progress { mended, partial } } = findings;

        // A whole repair, if there is one: the less it changes, the better.
        let stands_as_written = !user.is_restricted() || user.original().is_some();
        if let Some(Verdict::Unambiguous(proof)) = verdict
            && mended.is_none()
            && stands_as_written
        {
            return Ok(Self { proof: Some(proof), ..unchanged });
        }
        let declared = match declared {
            Some(whole) if !whole.has_conflicts => {
                return Ok(Self { proof: Some(Proof::Precedence), ..Self::declared(whole) });
            }
            other => other,
        };
        if let Some(Mended { trail, proof, warrant }) = mended {
            return Ok(Self { proof: Some(proof), warrant, ..Self::rewritten(trail)? });
        }

        let mut repair = match (declared, partial) {
            (Some(declared), _) => Self::declared(declared),
            // Half a repair is not worth the loss of a file's declarations.
            (None, Some(trail)) if always_rewrites || user.precedence().is_none() => Self::rewritten(trail)?,
            _ => unchanged,
        };
        if limit != Some(Limit::Interrupted) {
            repair.remaining = causes(&repair.grammar, &budget.renewed_for(TIME_FOR_REMAINS))?;
        }
        if let Some(Verdict::Ambiguous(witness)) = verdict
            && repair.remaining.is_empty()
            && repair.changes.is_empty()
        {
            repair.remaining.push(cause_text(witness.parting_nodes()));
        }
        Ok(Self { limit, ..repair })
    }

    fn new(grammar: Grammar, text: Text) -> Self {
        let (changes, remaining) = Default::default();
        Self { grammar, text, changes, assumed: None, proof: None, warrant: Warrant::Proved, remaining, limit: None }
    }

    fn unchanged(user: &Grammar) -> Result<Self> {
        let file = amended(user, &Amendment::default())?;
        Ok(Self::new(user.clone(), file.map_or(Text::Rules, |file| Text::Amended(Box::new(file)))))
    }

    fn declared(Declared { file, changes, assumed, warrant, .. }: Declared) -> Self {
        Self { changes, assumed, warrant, ..Self::new(file.grammar.clone(), Text::Amended(Box::new(file))) }
    }

    fn rewritten(Trail { version, changes, assumed, .. }: Trail) -> Result<Self> {
        let grammar = version.grammar_to_keep();
        let text = written_as_yacc(&grammar, &version.user)?.map_or(Text::Rules, Text::YaccRules);
        Ok(Self { changes, assumed, ..Self::new(grammar, text) })
    }
}

impl Findings {
    fn gather(
        &mut self,
        user: &Grammar,
        preference: &Preference,
        always_rewrites: bool,
        budget: &Budget,
    ) -> Result<()> {
        // Plain rules cannot say what precedence does, so it is written into them.
        let needs_rules = user.is_restricted() && (always_rewrites || user.original().is_none());
        self.verdict = Some(verdict(user, steps_for_verdict(user), budget)?);
        if matches!(self.verdict, Some(Verdict::Unambiguous(_))) && !needs_rules {
            return Ok(());
        }
        if user.original().is_some() && !always_rewrites {
            self.declared = declared(user, preference, budget)?;
        }
        if self.declared.as_ref().is_some_and(|declared| !declared.has_conflicts) {
            return Ok(());
        }
        let completed = if always_rewrites { with_completed_precedence(user, preference, budget)? } else { None };
        let first = match completed {
            Some(trail) => trail,
            None => route::beginning(user, &kept_rules(user, budget)?, budget)?,
        };
        rewrite(first, preference, &mut self.rewritten, budget)?;
        if self.rewritten.mended.is_none() && matches!(self.verdict, Some(Verdict::Undecided(_))) {
            self.verdict = Some(verdict(user, u64::MAX, budget)?);
        }
        Ok(())
    }
}

/// The rules of a yacc file that has some precedence, once the rest is declared too. They group as the file does.
fn with_completed_precedence(user: &Grammar, preference: &Preference, budget: &Budget) -> Result<Option<Trail>> {
    if user.original().is_none() || user.precedence().is_none() {
        return Ok(None);
    }
    let is_whole = |declared: &Declared| !declared.has_conflicts && declared.warrant == Warrant::Proved;
    let Some(Declared { file, changes, assumed, .. }) = declared(user, preference, budget)?.filter(is_whole) else {
        return Ok(None);
    };
    let trail = route::beginning(&file.grammar, &kept_rules(&file.grammar, budget)?, budget)?;
    Ok(Some(Trail { changes: changes.into_iter().chain(trail.changes.clone()).collect(), assumed, ..trail }))
}

/// One for each nonterminal and kind of fault.
fn causes(grammar: &Grammar, budget: &Budget) -> Result<Vec<String>> {
    let survey = match Survey::of(grammar, None, budget) {
        Err(Error::Limit(_)) => return Ok(Vec::new()),
        survey => survey?,
    };
    let causes = survey.causes.iter().filter(|cause| cause.rivals.trees[0].root().label() == grammar.start());
    let nodes = causes.filter_map(|cause| {
        let [one, other] = &cause.rivals.trees;
        Parting::of(one, other).map(|parting| [one.node(parting.node), other.node(parting.node)])
    });
    let shortest_first = nodes.sorted_by_key(|nodes| (nodes[0].author().symbol(), nodes[0].span().len()));
    Ok(shortest_first.unique_by(|&nodes| (nodes[0].author().symbol(), Fault::of(nodes))).map(cause_text).collect())
}
