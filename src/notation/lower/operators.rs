//! Groups, options and repetitions as plain rules.

use super::{Lowering, Role, shortened, source_text};
use crate::grammar::{Nonterminal, Symbol};
use crate::notation::draft::{Alternative, Count, Item, Kind};
use crate::notation::limits::MAX_REPETITION;
use crate::notation::source::Span;
use crate::support::{Code, Result};

impl<'d> Lowering<'d> {
    pub(super) fn group(&mut self, alternatives: &'d [Alternative], span: Span) -> Result<Nonterminal> {
        self.group_named(Role::Operator, source_text(self.source, span), alternatives)
    }

    fn group_named(&mut self, role: Role, text: String, alternatives: &'d [Alternative]) -> Result<Nonterminal> {
        self.helper(role, text, |this, helper| alternatives.iter().try_for_each(|it| this.alternative(helper, &[], it)))
    }

    fn check(&self, count: Count, span: Span) -> Result<()> {
        if count.most.unwrap_or(count.least) > MAX_REPETITION {
            return Err(self.source.error(
                Code::TooLarge,
                span,
                format!("this count is past the limit of {MAX_REPETITION} repetitions"),
            ));
        }
        if count.most.is_some_and(|most| most < count.least) {
            return Err(self.source.error(
                Code::BadRepetition,
                span,
                "the least count of this repetition is above its greatest",
            ));
        }
        Ok(())
    }

    pub(super) fn repeat(&mut self, inner: &'d Item, count: Count, span: Span) -> Result<Nonterminal> {
        self.check(count, span)?;
        self.helper(Role::Operator, source_text(self.source, span), |this, helper| match (&inner.kind, count) {
            // A group's alternatives go straight into the helper, unless one could merge with its ε-rule.
            (Kind::Group(group), Count::OPTIONAL | Count::ANY) if !group.iter().any(is_empty) => {
                let prefix = if count == Count::ANY { vec![helper.into()] } else { Vec::new() };
                group.iter().try_for_each(|alternative| this.alternative(helper, &prefix, alternative))?;
                this.rule(helper, Vec::new(), span);
                Ok(())
            }
            _ => this.counted(helper, inner, &[], count, span),
        })
    }

    pub(super) fn list(
        &mut self,
        inner: &'d Item,
        count: Count,
        between: &'d [Item],
        span: Span,
    ) -> Result<Nonterminal> {
        self.check(count, span)?;
        let text = source_text(self.source, span);
        self.helper(Role::Operator, text.clone(), |this, helper| {
            let mut separator = Vec::new();
            between.iter().try_for_each(|item| this.item(item, &mut separator))?;
            if count.least > 0 || count.most == Some(0) {
                return this.counted(helper, inner, &separator, count, span);
            }
            // No separator follows the empty list, so that stands apart from the others.
            let some = this.fresh_helper(&format!("1{}", text.trim_start_matches('0')));
            this.rule(helper, Vec::new(), span);
            this.rule(helper, vec![some.into()], span);
            this.counted(some, inner, &separator, Count { least: 1, ..count }, span)
        })
    }

    /// The symbols of one repetition, of which there is at least one.
    fn operand(&mut self, inner: &'d Item, whole: Span) -> Result<Vec<Symbol>> {
        let mut symbols = Vec::new();
        match &inner.kind {
            Kind::Group(group) if group.len() == 1 => {
                group[0].items.iter().try_for_each(|item| self.item(item, &mut symbols))?;
            }
            // In `[a | b]` the group has no text apart from the option's.
            Kind::Group(group) if inner.span == whole => {
                let text = format!("({})", source_text(self.source, whole));
                symbols.push(self.group_named(Role::Operand, text, group)?.into());
            }
            _ => self.item(inner, &mut symbols)?,
        }
        if symbols.is_empty() {
            let define = |this: &mut Self, helper| {
                this.rule(helper, Vec::new(), inner.span);
                Ok(())
            };
            symbols.push(self.helper(Role::Operand, "\"\"".into(), define)?.into());
        }
        Ok(symbols)
    }

    /// `x{2,}` is `H → x x | H x`. `x{2,4}` is `H → x x | x x x T`, with `T → ε | x` and so on down.
    /// The separator stands before each `x` but the first, which must then be required.
    fn counted(
        &mut self,
        helper: Nonterminal,
        inner: &'d Item,
        separator: &[Symbol],
        count: Count,
        span: Span,
    ) -> Result<()> {
        let once = [separator, &self.operand(inner, span)?].concat();
        let greatest = count.most.unwrap_or(count.least) as usize;
        self.expand(once.len().saturating_mul(greatest.saturating_sub(1)), span)?;
        let mut required = once.repeat(count.least as usize);
        required.drain(..separator.len().min(required.len()));
        self.rule(helper, required.clone(), span);
        let Some(most) = count.most else {
            self.rule(helper, [&[helper.into()], &once[..]].concat(), span);
            return Ok(());
        };
        let text = shortened(&source_text(self.source, inner.span));
        let mut more = once.clone();
        for up_to in 1..most - count.least {
            let tail = self.fresh_helper(&format!("{text}{{0,{up_to}}}"));
            self.rule(tail, Vec::new(), span);
            self.rule(tail, more, span);
            more = [&once[..], &[tail.into()]].concat();
        }
        if most > count.least {
            required.extend(more);
            self.rule(helper, required, span);
        }
        Ok(())
    }
}

fn is_empty(alternative: &Alternative) -> bool {
    alternative.items.iter().all(|it| matches!(&it.kind, Kind::Literal(text) | Kind::Caseless(text) if text.is_empty()))
}
