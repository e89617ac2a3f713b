//! Reads one ANTLR file by recursive descent. Brackets may nest only to a fixed depth.

use super::cursor::{Cursor, Quotes};
use super::syntax::{Alternative, Atom, Command, Element, Name, Options, Role, Rule, Specification};
use crate::notation::draft::Count;
use crate::notation::limits::MAX_NESTING;
use crate::notation::source::Source;
use crate::support::{Code, Result};

/// Quotes in code are first taken as ANTLR takes them. If that fails, the laxer reading gets a try.
pub(super) fn parse(source: &Source) -> Result<Specification> {
    let read = |quotes| Parser { cursor: Cursor::new(source, quotes), is_in_lexer: false }.specification();
    read(Quotes::Always).or_else(|error| {
        source.take_warnings();
        read(Quotes::WithinLine).map_err(|_| error)
    })
}

struct Parser<'a, 's> {
    cursor: Cursor<'a, 's>,
    /// Square brackets hold characters in a lexer rule, and arguments elsewhere.
    is_in_lexer: bool,
}

impl Parser<'_, '_> {
    fn specification(mut self) -> Result<Specification> {
        let role = if self.cursor.takes_word("lexer") {
            Role::Lexer
        } else if self.cursor.takes_word("parser") {
            Role::Parser
        } else {
            Role::Combined
        };
        if !self.cursor.takes_word("grammar") {
            return Err(self.cursor.unexpected("`grammar` and a name"));
        }
        let name = self.cursor.name()?;
        self.cursor.expect(";")?;
        let (options, imports, tokens, channels, modes, rules, lexer_members) = Default::default();
        let mut file = Specification { role, name, options, imports, tokens, channels, modes, rules, lexer_members };
        while !self.cursor.is_done() {
            self.declaration(&mut file)?;
        }
        Ok(file)
    }

    fn declaration(&mut self, file: &mut Specification) -> Result<()> {
        let start = self.cursor.offset();
        if self.cursor.sees("/*") {
            let help = "close it with `*/`";
            let message = "this comment is not closed, and takes the rest of the file";
            self.cursor.source.warn(Code::SkippedLine, self.cursor.take_rest(), message, help);
        } else if self.cursor.takes_word_before("options", "{") {
            file.options.0.extend(self.options()?.0);
        } else if self.cursor.takes_word_before("tokens", "{") {
            file.tokens.extend(self.names_in_braces()?);
        } else if self.cursor.takes_word_before("channels", "{") {
            file.channels.extend(self.names_in_braces()?);
        } else if self.cursor.takes_word("import") {
            file.imports.extend(self.imports()?);
        } else if self.cursor.takes_word("mode") {
            file.modes.push(self.cursor.name()?);
            self.cursor.expect(";")?;
        } else if self.cursor.takes("@") {
            self.named_action(start, file)?;
        } else {
            file.rules.push(self.rule(file.modes.last())?);
        }
        Ok(())
    }

    /// What follows the word `import`. In `label = Name`, the name is that of the file.
    fn imports(&mut self) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        loop {
            let first = self.cursor.name()?;
            names.push(if self.cursor.takes("=") { self.cursor.name()? } else { first });
            if !self.cursor.takes(",") {
                self.cursor.expect(";")?;
                return Ok(names);
            }
        }
    }

    /// What follows the `@` at `start`, as in `@lexer::members { … }`. Only members that the lexer gets are noted.
    fn named_action(&mut self, start: usize, file: &mut Specification) -> Result<()> {
        let first = self.cursor.name()?.text;
        let name = if self.cursor.takes("::") { self.cursor.name()?.text } else { first.clone() };
        let head = self.cursor.since(start);
        self.cursor.action()?;
        // Plain members go to the parser and the lexer alike, and nearly all are meant for the parser.
        let code = self.cursor.source.slice(self.cursor.since(start).span).to_lowercase().replace('_', "");
        let makes_tokens = first == "members" && (code.contains("nexttoken") || code.contains("emit"));
        if name == "members" && (file.role == Role::Lexer || first == "lexer" || makes_tokens) {
            file.lexer_members = Some(head);
        }
        Ok(())
    }

    fn names_in_braces(&mut self) -> Result<Vec<Name>> {
        self.cursor.expect("{")?;
        let mut names = Vec::new();
        while !self.cursor.takes("}") {
            names.push(self.cursor.name()?);
            if !self.cursor.takes(",") && !self.cursor.sees("}") {
                return Err(self.cursor.unexpected("`,` or `}`"));
            }
        }
        Ok(names)
    }

    /// What follows the word `options`.
    fn options(&mut self) -> Result<Options> {
        self.cursor.expect("{")?;
        let mut options = Options::default();
        while !self.cursor.takes("}") {
            let name = self.cursor.name()?;
            self.cursor.expect("=")?;
            options.0.push((name, self.value()?));
            self.cursor.expect(";")?;
        }
        Ok(options)
    }

    fn value(&mut self) -> Result<Name> {
        let start = self.cursor.offset();
        let mut text = String::new();
        if self.cursor.sees("'") {
            let literal = self.cursor.literal()?;
            text += &literal[1..literal.len() - 1];
        } else if self.cursor.sees("{") {
            self.cursor.action()?;
        } else {
            text = self.cursor.name()?.text;
            while self.cursor.takes(".") {
                text = text + "." + &self.cursor.name()?.text;
            }
        }
        Ok(Name { text, at: self.cursor.since(start) })
    }

    /// `<assoc=right>` and the like, if that comes next.
    fn element_options(&mut self) -> Result<Options> {
        let mut options = Options::default();
        if self.cursor.takes("<") {
            while !self.cursor.takes(">") {
                let name = self.value()?;
                if self.cursor.takes("=") {
                    options.0.push((name, self.value()?));
                }
                self.cursor.takes(",");
            }
        }
        Ok(options)
    }

    /// The options and the named actions before the colon of a rule or a block.
    fn prequel(&mut self) -> Result<Options> {
        let mut options = Options::default();
        loop {
            if self.cursor.takes_word_before("options", "{") {
                options.0.extend(self.options()?.0);
            } else if self.cursor.takes("@") {
                self.cursor.name()?;
                self.cursor.action()?;
            } else {
                return Ok(options);
            }
        }
    }

    fn rule(&mut self, mode: Option<&Name>) -> Result<Rule> {
        let is_fragment = self.cursor.takes_word("fragment");
        if !self.cursor.word().starts_with(char::is_alphabetic) {
            return Err(self.cursor.unexpected("a rule"));
        }
        let name = self.cursor.name()?;
        self.is_in_lexer = name.is_token();
        self.skip_signature()?;
        let options = self.prequel()?;
        self.cursor.expect(":")?;
        let alternatives = self.alternatives(0)?;
        self.cursor.expect(";")?;
        while self.cursor.takes_word_before("catch", "[") || self.cursor.takes_word_before("finally", "{") {
            self.cursor.arguments()?;
            self.cursor.action()?;
        }
        let mode = mode.map(|mode| mode.text.clone()).filter(|mode| mode != "DEFAULT_MODE");
        Ok(Rule { name, is_fragment, mode, options, alternatives })
    }

    /// Passes over `[int x] returns [int y] throws a.B, C locals [int z]`, or any part of it.
    fn skip_signature(&mut self) -> Result<()> {
        self.cursor.arguments()?;
        while ["returns", "locals", "throws", ",", "."].iter().any(|it| self.cursor.takes(it)) {
            if self.cursor.sees("[") {
                self.cursor.arguments()?;
            } else {
                self.cursor.name()?;
            }
        }
        Ok(())
    }

    fn alternatives(&mut self, depth: usize) -> Result<Vec<Alternative>> {
        // A block and its repetition are two levels.
        if 2 * depth > MAX_NESTING {
            let message = format!("this is nested past the limit of {} levels", MAX_NESTING / 2);
            return Err(self.cursor.error(Code::TooLarge, message));
        }
        let mut alternatives = vec![self.alternative(depth)?];
        while self.cursor.takes("|") {
            alternatives.push(self.alternative(depth)?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, depth: usize) -> Result<Alternative> {
        let is_right_associative = match self.element_options()?.get("assoc") {
            Some(Name { text, at }) if text != "left" && text != "right" => {
                return Err(self.cursor.source.error(Code::BadDeclaration, at.span, "`assoc` is `left` or `right`"));
            }
            side => side.is_some_and(|side| side.text == "right"),
        };
        let start = self.cursor.offset();
        let mut elements = Vec::new();
        while !self.cursor.word().is_empty() || ["'", "(", "{", "~", ".", "["].iter().any(|it| self.cursor.sees(it)) {
            elements.push(self.element(depth)?);
        }
        let at = self.cursor.since(start);
        let mut commands = Vec::new();
        while self.is_in_lexer && depth == 0 && self.cursor.takes(if commands.is_empty() { "->" } else { "," }) {
            commands.push(self.command()?);
        }
        let is_labelled = self.cursor.takes("#");
        if is_labelled {
            self.cursor.name()?;
        }
        Ok(Alternative { elements, at, is_right_associative, is_labelled, commands })
    }

    fn command(&mut self) -> Result<Command> {
        let mut command = Command { name: self.cursor.name()?, argument: None };
        if self.cursor.takes("(") {
            command.argument = Some(self.cursor.name()?);
            self.cursor.expect(")")?;
        }
        Ok(command)
    }

    fn element(&mut self, depth: usize) -> Result<Element> {
        let label = self.cursor.word();
        let is_labelled = !label.is_empty()
            && ["=", "+="].iter().any(|sign| self.cursor.takes_word_before(label, sign) && self.cursor.takes(sign));
        let start = self.cursor.offset();
        let element = Element { atom: self.atom(depth)?, at: self.cursor.since(start), is_labelled };
        if let Some(side) = self.element_options()?.get("assoc") {
            let help = "ANTLR reads it only at the beginning of an alternative";
            self.cursor.source.warn(Code::IgnoredDeclaration, side.at.span, "this `assoc` is not applied", help);
        }
        let signs = [("?", Count::OPTIONAL), ("*", Count::ANY), ("+", Count::SOME)];
        let Some((_, count)) = signs.into_iter().find(|(sign, _)| !element.is_code() && self.cursor.takes(sign)) else {
            return Ok(element);
        };
        let atom = Atom::Repeat { inner: Box::new(element), count, is_greedy: !self.cursor.takes("?") };
        Ok(Element { atom, at: self.cursor.since(start), is_labelled })
    }

    fn atom(&mut self, depth: usize) -> Result<Atom> {
        if self.cursor.sees("{") {
            Ok(if self.cursor.action()? { Atom::Predicate } else { Atom::Action })
        } else if self.cursor.takes(".") {
            Ok(Atom::Any)
        } else if self.cursor.takes("~") {
            let is_block = self.cursor.takes("(");
            let mut members = vec![self.member()?];
            while is_block && !self.cursor.takes(")") {
                self.cursor.expect("|")?;
                members.push(self.member()?);
            }
            Ok(Atom::Not(members))
        } else if self.cursor.takes("(") {
            self.prequel()?;
            self.cursor.takes(":");
            let alternatives = self.alternatives(depth + 1)?;
            self.cursor.expect(")")?;
            Ok(Atom::Block(alternatives))
        } else {
            self.leaf()
        }
    }

    /// One of the things that a `~` leaves out.
    fn member(&mut self) -> Result<Element> {
        let start = self.cursor.offset();
        let member = Element { atom: self.leaf()?, at: self.cursor.since(start), is_labelled: false };
        self.element_options()?;
        Ok(member)
    }

    fn leaf(&mut self) -> Result<Atom> {
        if self.cursor.sees("'") {
            let first = self.cursor.literal()?.to_owned();
            Ok(match self.cursor.takes("..") {
                true => Atom::Range(first, self.cursor.literal()?.to_owned()),
                false => Atom::Literal(first),
            })
        } else if self.cursor.sees("[") {
            Ok(Atom::Set(self.cursor.set()?.to_owned()))
        } else {
            let name = self.cursor.name()?;
            if !self.is_in_lexer && !name.is_token() {
                self.cursor.arguments()?;
            }
            Ok(Atom::Name(name.text))
        }
    }
}
