//! Finds the rules among lines of tokens: where each begins and ends, and which text is no rule.
//!
//! A rule begins at the name before an arrow. It runs to the next rule, and on over lines that begin with a
//! bar or are indented. In `G[S]: S → aA and A → b`, the label and the `and` belong to neither rule.

use rustc_hash::FxHashSet;

use super::lexer::{Gap, Lexer, Shape, Token, text_of};
use super::lines::Line;
use super::page::{Page, RuleText};
use crate::notation::labels::{
    Numerals, final_number, introduces_rule, is_number_or_bullet, is_title, named_start, split_off_label,
};
use crate::notation::lint::not_context_free;
use crate::notation::prose::{is_joining_word, is_prose_word, looks_glued};
use crate::notation::source::Source;
use crate::notation::spelling::{is_capital_name, separator};
use crate::support::{Code, Result};

struct Finder<'a, 'r> {
    source: &'r Source<'a>,
    lexer: &'r Lexer<'a>,
    page: &'r mut Page<'a>,
    /// What looks like a label, but begins a symbol on a right side too, as `xs:` does in `xs:int`.
    name_prefixes: FxHashSet<&'a str>,
    /// The indentation of the last rule, while later lines may continue it.
    open_rule: Option<usize>,
    /// Whether the last rule had nothing after its arrow, so that each line below is an alternative.
    is_listing: bool,
    /// Whether a number stood before the last rule, so that one may stand before further alternatives and rules.
    is_numbered: bool,
    /// Inside `P = { … }`, the number of braces that the rules have opened.
    braces: Option<usize>,
}

/// What stands on a line before the name that its first arrow follows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lead {
    /// Nothing, a bullet, a number or a joining word: `2. S → a`.
    Layout,
    /// `Grammar 2: S → a`.
    Title,
    /// Text that may declare something: `G[S]: S → a`.
    Introduction,
    /// The beginning of a line that is no rule: `This rule maps p → q`.
    Prose,
    /// More symbols of the left side: `a B → b`.
    Context,
}

/// Adds the rules and the other text to `page`.
pub(super) fn find<'a>(
    source: &Source<'a>,
    lexer: &Lexer<'a>,
    lines: Vec<Line<'a>>,
    page: &mut Page<'a>,
) -> Result<()> {
    let mut finder = Finder {
        source,
        lexer,
        page,
        name_prefixes: name_prefixes(&lines),
        open_rule: None,
        is_listing: false,
        is_numbered: false,
        braces: None,
    };
    let begins_with_arrow = |line: &Line| matches!(line, Line::Tokens(tokens, _) if tokens[0].shape == Shape::Arrow);
    let mut lines = lines.into_iter().peekable();
    while let Some(line) = lines.next() {
        match line {
            Line::Prose(text) => finder.set_aside(text),
            Line::Tokens(mut tokens, indent) => {
                if finder.may_be_lone_head(&tokens, indent)
                    && let Some(Line::Tokens(rest, _)) = lines.next_if(begins_with_arrow)
                {
                    tokens.extend(rest);
                }
                finder.line(&tokens, indent)?;
            }
        }
    }
    Ok(())
}

fn name_prefixes<'a>(lines: &[Line<'a>]) -> FxHashSet<&'a str> {
    let mut prefixes = FxHashSet::default();
    for line in lines {
        let Line::Tokens(tokens, _) = line else { continue };
        let body = tokens.split(|token| token.shape == Shape::Arrow).next_back().unwrap_or_default();
        let runs = body.iter().filter(|token| token.shape == Shape::Run);
        let labels = runs.map(|token| split_off_label(token.text).0);
        prefixes.extend(labels.filter(|label| label.ends_with([':', '=', '-', ']'])));
    }
    prefixes
}

impl<'a> Finder<'a, '_> {
    /// Whether a line is one name, which is a left side if the next line begins with an arrow.
    fn may_be_lone_head(&self, tokens: &[Token], indent: usize) -> bool {
        matches!(tokens, [name] if name.may_be_name() && name.text.contains(char::is_alphabetic))
            && self.open_rule.is_none_or(|outer| indent <= outer)
    }

    fn line(&mut self, tokens: &[Token<'a>], indent: usize) -> Result<()> {
        let first_mark = tokens.iter().position(|token| matches!(token.shape, Shape::Arrow | Shape::Bar));
        let continues = |finder: &Self| finder.continues(tokens, indent);
        match first_mark.map(|at| (at, tokens[at].shape)) {
            Some((0, _)) => self.more_alternatives(tokens),
            Some((arrow, Shape::Arrow)) if arrow == 1 || !self.lexer.has_weak_arrows() || !continues(self) => {
                self.rule(tokens, arrow, indent)?;
            }
            _ if continues(self) => self.continuation(tokens),
            Some((1, Shape::Bar)) if self.is_numbered && is_number_or_bullet(tokens[0].text) => {
                self.more_alternatives(&[&[Token { gap: Gap::Line, ..tokens[1] }], &tokens[2..]].concat());
            }
            _ => self.set_aside(text_of(self.source, tokens)),
        }
        Ok(())
    }

    fn set_aside(&mut self, text: &'a str) {
        self.page.other_text.push(text);
        self.open_rule = None;
        let opens_set = text.trim_end().ends_with('{');
        self.braces = if opens_set { Some(0) } else { self.braces.filter(|_| !text.contains('}')) };
    }

    fn last_token(&self) -> Option<Token<'a>> {
        self.page.rules.last()?.body.last().copied()
    }

    fn push(&mut self, token: Token<'a>) {
        if let Some(rule) = self.page.rules.last_mut() {
            rule.push(token);
        }
    }

    /// A line that begins with a bar, or with an arrow under the last one.
    fn more_alternatives(&mut self, tokens: &[Token<'a>]) {
        if self.page.rules.is_empty() {
            return self.set_aside(text_of(self.source, tokens));
        }
        if tokens[0].shape == Shape::Arrow || !self.last_token().is_some_and(|last| last.is_bar()) {
            self.push(Token { shape: Shape::Bar, ..tokens[0] });
        }
        self.is_listing = false;
        self.body(&tokens[1..]);
    }

    /// Whether a line with no arrow belongs to the rule above it.
    fn continues(&self, tokens: &[Token], indent: usize) -> bool {
        let Some((outer, rule)) = self.open_rule.zip(self.page.rules.last()) else { return false };
        let is_prose = |token: &&Token| is_prose_word(token.text) && !self.lexer.heads.contains(token.text);
        let is_symbol = |token: &Token| token.shape != Shape::Run || self.lexer.heads.contains(token.text);
        let is_sentence = tokens.iter().filter(is_prose).count() > 2 && !tokens.iter().any(is_symbol)
            || ["where", "with"].iter().any(|word| tokens[0].is_run(word)) && is_capital_name(rule.head.text);
        let is_awaited = rule.body.last().is_some_and(|last| last.is_bar() || last.is_run("\\"));
        let is_terminator = matches!(tokens, [only] if only.is_run(";") || only.is_run("."));
        let is_bracketed =
            rule.head.shape == Shape::Bracketed && matches!(tokens[0].shape, Shape::Bracketed | Shape::Quoted);
        is_terminator || (indent > outer || is_awaited || is_bracketed) && !is_sentence
    }

    fn continuation(&mut self, tokens: &[Token<'a>]) {
        let Some(rule) = self.page.rules.last_mut() else { return };
        let is_spelt_out = tokens.iter().any(|token| token.shape != Shape::Run);
        match rule.body.last() {
            Some(last) if last.is_run("\\") => rule.shorten("\\".len()),
            _ if matches!(tokens[0].text, ";" | "." | "}") => {}
            // A list of words goes on after its comma.
            Some(last) if last.text.strip_suffix(',').is_some_and(is_prose_word) => {}
            Some(last) if !last.is_bar() && self.is_listing => {
                rule.push(Token { text: &tokens[0].text[..0], shape: Shape::Bar, gap: Gap::Line });
            }
            Some(last) if !last.is_bar() && !is_spelt_out => self.source.warn(
                Code::ContinuedLine,
                self.source.span_of(text_of(self.source, tokens)),
                "this line is read as the rest of the alternative above it",
                "begin it with `|` if it is another alternative, or with `#` if it is a comment",
            ),
            _ => {}
        }
        self.is_listing &= !tokens.iter().any(Token::is_bar);
        self.body(tokens);
    }

    /// Parts the token before an arrow into what is glued before the left side, and the left side.
    fn split_head(&self, token: Token<'a>) -> (&'a str, Token<'a>) {
        let (label, name) = split_off_label(token.text);
        if token.shape != Shape::Run || self.name_prefixes.contains(label) {
            return (&token.text[..0], token);
        }
        (label, Token { text: name, ..token })
    }

    /// What `lead`, the text before the left side `head`, is. `touches` tells that no blank or label parts them.
    fn judge_lead(&self, lead: &str, head: Token, touches: bool) -> Lead {
        let is_name = head.shape == Shape::Bracketed || head.may_be_name() && head.text.contains(char::is_alphabetic);
        let words = lead.split_whitespace().filter(|word| is_prose_word(word)).count();
        let (is_first, is_weak) = (self.page.rules.is_empty(), self.lexer.has_weak_arrows());

        let is_layout = is_number_or_bullet(lead) || is_joining_word(lead) && !is_first && !is_weak;
        if is_name && is_layout {
            return Lead::Layout;
        }
        let is_introduction = if touches {
            lead.ends_with(['{', ':', '：'])
        } else {
            // A first rule has no context, so even one word before its capital is no part of it.
            let is_phrase = words > 1 || is_first && !is_weak && (words > 0 || lead.len() > 3 && !lead.is_ascii());
            introduces_rule(lead) || is_phrase && is_capital_name(head.text)
        };
        if is_name && is_introduction {
            let may_be_title = is_first || lead.contains(char::is_numeric);
            let is_mere_title = may_be_title && is_title(lead) && named_start(lead).is_none();
            return if is_mere_title { Lead::Title } else { Lead::Introduction };
        }
        let holds_head = lead.split(' ').any(|word| self.lexer.heads.contains(word));
        let is_sentence = words > 1 && lead.starts_with(char::is_uppercase) && !holds_head;
        if is_sentence || is_weak && (words > 0 || !is_name) { Lead::Prose } else { Lead::Context }
    }

    /// A line whose first arrow is at `arrow`.
    fn rule(&mut self, tokens: &[Token<'a>], arrow: usize, indent: usize) -> Result<()> {
        let (glued, head) = self.split_head(tokens[arrow - 1]);
        let left = text_of(self.source, &tokens[..arrow]);
        let lead = left[..left.len() - head.text.len()].trim_end();
        let touches = arrow > 1 && head.gap == Gap::None && glued.is_empty();
        let kind = self.judge_lead(lead, head, touches);
        match kind {
            Lead::Layout | Lead::Title => {}
            Lead::Introduction => self.set_aside(lead),
            Lead::Prose => {
                self.set_aside(text_of(self.source, tokens));
                return Ok(());
            }
            Lead::Context => return Err(not_context_free(self.source, self.source.span_of(left))),
        }
        self.is_numbered = kind == Lead::Layout && lead.contains(char::is_numeric) || final_number(lead).is_some();
        self.begin(head, tokens[arrow].text);
        self.open_rule = Some(indent);
        self.is_listing = arrow + 1 == tokens.len();
        self.body(&tokens[arrow + 1..]);
        Ok(())
    }

    fn begin(&mut self, head: Token<'a>, arrow: &'a str) {
        self.page.rules.push(RuleText { head, arrow, body: Vec::new(), is_closed: false });
    }

    /// Adds the rest of a line to the last rule, up to the end of a set of rules or the start of another rule.
    fn body(&mut self, tokens: &[Token<'a>]) {
        let mut at = 0;
        while let Some(&token) = tokens.get(at) {
            at += 1;
            if let Some(end) = self.end_of_set(token) {
                self.push(Token { text: &token.text[..end], ..token });
                return self.set_aside(&text_of(self.source, &tokens[at - 1..])[end..]);
            }
            match tokens.get(at) {
                Some(arrow) if arrow.shape == Shape::Arrow && self.next_rule_on_line(token, arrow.text) => at += 1,
                _ if token.shape == Shape::Arrow => self.stray_arrow(token),
                _ => self.push(token),
            }
        }
    }

    /// The offset in `token` of the brace that closes `P = { … }`.
    fn end_of_set(&mut self, token: Token) -> Option<usize> {
        let depth = self.braces.as_mut().filter(|_| token.shape == Shape::Run)?;
        for (at, brace) in token.text.match_indices(['{', '}']) {
            match brace {
                "{" => *depth += 1,
                _ if *depth == 0 => return Some(at),
                _ => *depth -= 1,
            }
        }
        None
    }

    fn stray_arrow(&mut self, arrow: Token<'a>) {
        if !self.lexer.has_weak_arrows() && self.page.rules.last().is_some_and(|rule| rule.arrow == arrow.text) {
            self.source.warn(
                Code::DoubtfulMark,
                self.source.span_of(arrow.text),
                "this second arrow is read as a terminal",
                "quote it if it is one, or else begin a new line for the next rule",
            );
        }
        self.push(arrow);
    }

    /// Begins another rule if `token`, which stands before an arrow, ends in its left side. That takes a joint
    /// between the rules, a wide gap, or a capital that begins no line.
    fn next_rule_on_line(&mut self, token: Token<'a>, arrow: &'a str) -> bool {
        let (glued, head) = self.split_head(token);
        let last = if glued.is_empty() { self.last_token() } else { Some(Token { text: glued, ..token }) };
        let Some(last) = last.filter(|_| head.shape != Shape::Quoted && head.text.contains(char::is_alphabetic)) else {
            return false;
        };
        let is_weak = self.lexer.has_weak_arrows();
        let is_capital = is_capital_name(head.text);
        let number = self.number_length(last);
        let has_several = self.has_several_last_symbols();
        let is_conjunction = |token: &Token| token.shape == Shape::Run && is_joining_word(token.text);
        let is_joined = is_conjunction(&last) && (is_capital || !is_weak && has_several);
        let is_apart = token.gap >= Gap::Wide || is_capital && !self.lexer.heads.contains(head.text);
        let is_spaced_off = is_apart && !is_weak && glued.is_empty() && !last.is_bar();
        let has_joint = number > 0 || is_joined || separator_length(&last) > 0;
        if !(has_joint || is_spaced_off) {
            return false;
        }
        if !has_joint && token.gap == Gap::Blank {
            self.warn_of_unknown_joint();
        }

        let Some(rule) = self.page.rules.last_mut() else { return false };
        // The joint is read backwards: `, and (2)`.
        rule.push(Token { text: glued, ..token });
        rule.shorten(number);
        rule.body.pop_if(|last| has_several && is_conjunction(last));
        let separator = rule.body.last().map_or(0, separator_length);
        rule.shorten(separator);
        rule.is_closed = separator > 0;
        self.begin(head, arrow);
        true
    }

    /// A word or a sign between glued symbols and the next rule may join the two, as in `S → aAb y A → c`.
    fn warn_of_unknown_joint(&self) {
        let Some([.., before, last]) = self.page.rules.last().map(|rule| &rule.body[..]) else { return };
        let is_symbol = last.text.contains(|it: char| it.is_uppercase() || matches!(it, 'a'..='d' | '0'..='9' | ')'));
        if looks_glued(before.text)
            && !self.lexer.heads.contains(before.text)
            && last.shape == Shape::Run
            && (!is_symbol || is_prose_word(last.text))
        {
            let message = format!("`{}` is read as the end of the rule before it", last.text);
            self.source.warn(
                Code::DoubtfulMark,
                self.source.span_of(last.text),
                message,
                "begin a new line for each rule",
            );
        }
    }

    /// Whether the last alternative so far has several tokens, so that a final `and` is not all of it.
    fn has_several_last_symbols(&self) -> bool {
        self.page.rules.last().is_some_and(|rule| matches!(rule.body[..], [.., before, _] if !before.is_bar()))
    }

    /// The bytes at the end of `token` that number the next rule, or 0.
    fn number_length(&self, token: Token) -> usize {
        let Token { text, shape: Shape::Run, gap } = token else { return 0 };
        let is_number =
            text.contains(char::is_numeric) && text.ends_with(['.', ')', '．', '）']) && is_number_or_bullet(text);
        let is_expected = self.is_numbered && gap > Gap::None && !text.contains(char::is_alphabetic);
        match final_number(text) {
            Some(number) if self.is_numbered || number.numerals == Numerals::Enclosed => number.text.len(),
            _ if is_number && (gap >= Gap::Wide || is_expected) => text.len(),
            _ => 0,
        }
    }
}

/// The bytes of the `;`, `,` or `.` that `token` ends in, or 0.
fn separator_length(token: &Token) -> usize {
    let last = token.text.chars().next_back().filter(|&last| token.shape == Shape::Run && separator(last).is_some());
    last.map_or(0, char::len_utf8)
}
