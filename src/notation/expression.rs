//! The right sides of EBNF and ABNF rules, from tokens that their lexers have already interpreted.

use super::draft::{Alternative, Count, Item, Kind};
use super::ellipsis;
use super::limits::check_depth;
use super::source::{Source, Span};
use crate::support::{Code, Error, Result};

#[derive(Debug, Clone)]
pub(super) enum Part<'a> {
    Leaf(Kind<'a>),
    Bar,
    /// `(`, `[` or `{`.
    Open(char),
    /// The closing bracket, and the count that it gives its group.
    Close(char, Option<Count>),
    Prefix(Count),
    /// A count before the element of a list, and the list's separator.
    List(Count, Vec<Item<'a>>),
    Postfix(Count),
    Minus,
    /// The dots in `"0" | … | "9"`.
    Dots,
}

impl Part<'_> {
    pub fn bracket(sign: char) -> Option<Self> {
        match sign {
            '(' | '[' | '{' => Some(Self::Open(sign)),
            ')' => Some(Self::Close(sign, None)),
            ']' => Some(Self::Close(sign, Some(Count::OPTIONAL))),
            '}' => Some(Self::Close(sign, Some(Count::ANY))),
            _ => None,
        }
    }

    pub fn ends_operand(&self) -> bool {
        matches!(self, Self::Leaf(_) | Self::Close(..) | Self::Postfix(_))
    }
}

/// A count as written. One too large for its type is as far past the limit as any.
pub(super) fn number(digits: &str) -> Option<u32> {
    (!digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit())).then(|| digits.parse().unwrap_or(u32::MAX))
}

pub(super) const COUNT_FORMS: &str = "a count is `{2}`, `{2,}` or `{2,5}`";

/// The count between the braces of `x{2}`, `x{2,}`, `x{,5}` or `x{2,5}`.
pub(super) fn braced_count(text: &str) -> Option<Count> {
    let bound = |text: &str| if text.trim().is_empty() { Some(None) } else { number(text.trim()).map(Some) };
    let (least, most) = text.split_once(',').unwrap_or((text, text));
    let (least, most) = (bound(least)?, bound(most)?);
    least.or(most).map(|_| Count { least: least.unwrap_or(0), most })
}

/// `arrow` is where an empty right side stands.
pub(super) fn parse<'a>(source: &Source, parts: Vec<(Part<'a>, Span)>, arrow: Span) -> Result<Vec<Alternative<'a>>> {
    let mut parser = Parser { source, parts: parts.into_iter().peekable() };
    let (alternatives, _) = parser.choice(arrow, 0)?;
    match parser.parts.next() {
        Some((_, span)) => {
            Err(source.error(Code::Syntax, span, format!("this `{}` closes nothing", source.slice(span))))
        }
        None => Ok(alternatives),
    }
}

struct Parser<'a, 's> {
    source: &'s Source<'s>,
    parts: std::iter::Peekable<std::vec::IntoIter<(Part<'a>, Span)>>,
}

/// Recursive descent: a choice is alternatives of terms, and a term is factors with `-` between them.
///
/// Each method takes the `depth` of the brackets around it, which bounds this parser's recursion. It gives the height
/// of what it has read, which bounds that of later walks: `x***` has no depth, but a height of 3.
impl<'a> Parser<'a, '_> {
    fn take(&mut self, test: impl Fn(&Part) -> bool) -> Option<(Part<'a>, Span)> {
        self.parts.next_if(|(part, _)| test(part))
    }

    fn deeper(&self, depth: usize, span: Span) -> Result<usize> {
        check_depth(self.source, depth + 1, span)?;
        Ok(depth + 1)
    }

    fn choice(&mut self, mut mark: Span, depth: usize) -> Result<(Vec<Alternative<'a>>, usize)> {
        let (mut alternatives, mut gaps, mut height) = (Vec::new(), Vec::new(), 0);
        loop {
            let mut items = Vec::new();
            if let Some((_, dots)) = self.take(|part| matches!(part, Part::Dots)) {
                if self.parts.peek().is_some_and(|(next, _)| !matches!(next, Part::Bar)) {
                    return Err(self.lacks_operand(dots));
                }
                gaps.push(alternatives.len());
                mark = dots;
            }
            while let Some(first) = self.take(|part| !matches!(part, Part::Bar | Part::Close(..))) {
                let (item, its_height) = self.term(first, depth)?;
                height = height.max(its_height);
                items.push(item);
            }
            alternatives.push(Alternative::spanning(items, mark));
            let Some((_, bar)) = self.take(|part| matches!(part, Part::Bar)) else { break };
            mark = bar;
        }
        Ok((ellipsis::fill(self.source, alternatives, &gaps, |_| false)?, height))
    }

    fn term(&mut self, first: (Part<'a>, Span), depth: usize) -> Result<(Item<'a>, usize)> {
        let (mut item, mut height) = self.factor(first, depth)?;
        while let Some((_, minus)) = self.take(|part| matches!(part, Part::Minus)) {
            let (removed, its_height) = self.operand(minus, depth)?;
            height = self.deeper(height.max(its_height), minus)?;
            let span = item.span.to(removed.span);
            item = Kind::Except(Box::new([item, removed])).at(span);
        }
        Ok((item, height))
    }

    fn lacks_operand(&self, operator: Span) -> Error {
        let message = format!("`{}` has nothing to apply to", self.source.slice(operator));
        self.source.error_with_help(Code::Syntax, operator, message, "quote it if it is a terminal")
    }

    fn operand(&mut self, operator: Span, depth: usize) -> Result<(Item<'a>, usize)> {
        let first = self.take(|part| matches!(part, Part::Leaf(_) | Part::Open(_) | Part::Prefix(_) | Part::List(..)));
        self.factor(first.ok_or_else(|| self.lacks_operand(operator))?, self.deeper(depth, operator)?)
    }

    fn factor(&mut self, (first, span): (Part<'a>, Span), depth: usize) -> Result<(Item<'a>, usize)> {
        let (mut item, mut height) = match first {
            Part::Leaf(kind) => (kind.at(span), 0),
            Part::Open(opener) => self.group(opener, span, depth)?,
            Part::Prefix(count) => {
                let (inner, height) = self.operand(span, depth)?;
                let whole = span.to(inner.span);
                (Kind::Repeat(Box::new(inner), count).at(whole), self.deeper(height, span)?)
            }
            Part::List(count, separator) => {
                let (inner, height) = self.operand(span, depth)?;
                let whole = span.to(inner.span);
                (Kind::List(Box::new(inner), count, separator).at(whole), self.deeper(height, span)?)
            }
            _ => return Err(self.lacks_operand(span)),
        };
        while let Some((Part::Postfix(count), sign)) = self.take(|part| matches!(part, Part::Postfix(_))) {
            height = self.deeper(height, sign)?;
            let whole = item.span.to(sign);
            item = Kind::Repeat(Box::new(item), count).at(whole);
        }
        Ok((item, height))
    }

    fn group(&mut self, opener: char, open: Span, depth: usize) -> Result<(Item<'a>, usize)> {
        let (alternatives, height) = self.choice(open, self.deeper(depth, open)?)?;
        let is_closer = |part: &Part| {
            matches!(
                (opener, part),
                ('(', Part::Close(')', _)) | ('[', Part::Close(']', _)) | ('{', Part::Close('}', _))
            )
        };
        let Some((Part::Close(_, count), close)) = self.take(is_closer) else {
            let message = format!("this `{}` is not closed", self.source.slice(open));
            return Err(self.source.error_with_help(Code::Unclosed, open, message, "quote it if it is a terminal"));
        };
        let span = open.to(close);
        let group = Kind::Group(alternatives).at(span);
        let item = match count {
            Some(count) => Kind::Repeat(Box::new(group), count).at(span),
            None => group,
        };
        Ok((item, self.deeper(height, open)?))
    }
}
