//! Reads the `grammar` value, alone or inside the answer of a command.

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Extras, OperatorJson, PrecedenceJson};
use crate::grammar::{Associativity, Level, Operator};
use crate::notation::draft::{Alternative, Definition, Draft, Item, Kind};
use crate::notation::source::{Source, Span};
use crate::support::{CharSet, Code, Result};

#[derive(Deserialize)]
struct Answer<'a> {
    #[serde(borrow)]
    grammar: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct GrammarValue<'a> {
    #[serde(borrow)]
    start: Option<&'a RawValue>,
    #[serde(default)]
    nonterminals: Vec<String>,
    #[serde(default)]
    terminals: Vec<String>,
    #[serde(borrow)]
    rules: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct RuleValue {
    lhs: String,
    rhs: Vec<SymbolValue>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum SymbolValue {
    Terminal(String),
    Nonterminal(String),
}

/// Parses `part` of the source, and points an error at its place in the whole.
fn parse<'a, T: Deserialize<'a>>(source: &Source<'a>, part: &'a str) -> Result<T> {
    serde_json::from_str(part).map_err(|error| {
        let line: usize = part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = part.floor_char_boundary(line + error.column().saturating_sub(1));
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        source.error(
            Code::MalformedFile,
            source.span_of(&part[at..at]),
            format!("this is not a grammar in JSON: {cause}"),
        )
    })
}

pub(in crate::notation) fn read<'a>(source: &Source<'a>) -> Result<Draft<'a>> {
    let text = parse::<Answer>(source, source.text)?.grammar.map_or(source.text, RawValue::get);
    let (grammar, extras): (GrammarValue, Extras) = (parse(source, text)?, parse(source, text)?);
    let whole = source.span_of(text);
    let terminal = |name: String, span: Span| match extras.classes.get(&name) {
        Some(ranges) => Ok(Kind::Class(CharSet::new(ranges.iter().copied())).at(Span::new(span.start(), span.start()))),
        None if name.is_empty() => {
            Err(source.error_with_help(Code::MalformedFile, span, "a terminal is empty", "ε is `\"rhs\": []`"))
        }
        None => Ok(Kind::Literal(name.into()).at(span)),
    };
    let helpers: FxHashSet<_> = extras.helpers.iter().collect();
    let define = |name: String, span, alternatives| {
        let is_helper = helpers.contains(&name);
        Definition { is_helper, ..Definition::new(name, span, alternatives) }
    };

    let mut draft = Draft { keeps_repeats: extras.repeats, ..Draft::default() };
    draft.definitions.extend(grammar.nonterminals.into_iter().map(|name| define(name, whole, Vec::new())));
    // From here on, each definition is one rule, in the order by which marks and precedence count them.
    let first_rule = draft.definitions.len();
    for rule in grammar.rules {
        let span = source.span_of(rule.get());
        let RuleValue { lhs, rhs } = parse(source, rule.get())?;
        let items = rhs.into_iter().map(|symbol| match symbol {
            SymbolValue::Terminal(name) => terminal(name, span),
            SymbolValue::Nonterminal(name) => Ok(Kind::Nonterminal(name.into()).at(span)),
        });
        draft.definitions.push(define(lhs, span, vec![Alternative::new(items.collect::<Result<_>>()?, span)]));
    }
    draft.start = match grammar.start {
        Some(start) => Some((parse::<String>(source, start.get())?.into(), source.span_of(start.get()))),
        None => draft.definitions.get(first_rule).map(|first| (first.name.clone(), first.span)),
    };
    draft.alphabet = grammar.terminals.into_iter().map(|name| terminal(name, whole)).collect::<Result<_>>()?;
    add_marks(&mut draft, first_rule, &extras).map_err(|message| source.error(Code::BadDeclaration, whole, message))?;
    for (name, aliases) in extras.aliases {
        draft.aliases.extend(aliases.into_iter().map(|alias| (name.clone().into(), alias.into())));
    }
    if let Some(precedence) = extras.precedence {
        add_precedence(&mut draft, first_rule, precedence)
            .map_err(|message| source.error(Code::BadDeclaration, whole, message))?;
    }
    Ok(draft)
}

fn add_marks(draft: &mut Draft, first_rule: usize, extras: &Extras) -> Result<(), String> {
    if extras.precedence.is_some() && (extras.end.is_some() || !extras.operators.is_empty()) {
        return Err("`precedence` cannot stand beside `operators` or `end`".into());
    }
    draft.end.clone_from(&extras.end);
    let rules = &mut draft.definitions[first_rule..];
    let mut of_end = rules.iter().filter(|rule| Some(&*rule.name) == extras.end.as_deref());
    if of_end.any(|rule| !rule.alternatives[0].items.is_empty()) {
        return Err("the nonterminal of `end` must be empty".into());
    }
    let missing = |rule| format!("there is no rule {rule}");
    for &rule in &extras.predicates {
        rules.get_mut(rule).ok_or_else(|| missing(rule))?.alternatives[0].is_guarded = true;
    }
    for &OperatorJson { rule, fixity, level } in &extras.operators {
        let Definition { name, alternatives, .. } = rules.get_mut(rule).ok_or_else(|| missing(rule))?;
        let items = &alternatives[0].items;
        let is_own =
            |item: Option<&Item>| matches!(item, Some(Item { kind: Kind::Nonterminal(used), .. }) if used == name);
        let (left, right) = (fixity.has_left_operand(), fixity.has_right_operand());
        let has_operands = (!left || is_own(items.first())) && (!right || is_own(items.last()));
        if !has_operands || items.len() < usize::from(left) + usize::from(right) || !(1..u32::MAX).contains(&level) {
            return Err(format!("rule {rule} is no such operator"));
        }
        alternatives[0].operator = Some(Operator { fixity, level });
    }
    Ok(())
}

fn add_precedence(draft: &mut Draft, first_rule: usize, precedence: PrecedenceJson) -> Result<(), String> {
    draft.uses_lr1 = precedence.lr1;
    draft.lacks_default_reductions = precedence.no_default_reductions;
    for (index, level) in precedence.levels.into_iter().enumerate() {
        let associativity = Associativity::of_directive(&format!("%{}", level.associativity))
            .ok_or_else(|| format!("`{}` is not left, right, nonassoc or precedence", level.associativity))?;
        for rule in level.rules {
            let missing = || format!("the precedence names rule {rule}, and there is none");
            let definition = draft.definitions[first_rule..].get_mut(rule).ok_or_else(missing)?;
            definition.alternatives[0].level = Some(index);
        }
        let terminals = level.terminals.into_iter().map(Into::into).collect();
        draft.levels.push((Level { associativity, names: level.names, place: None }, terminals));
    }
    Ok(())
}
