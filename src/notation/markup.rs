//! Takes LaTeX, Markdown's backticks and emphasis, HTML's entities and a PDF's spacing off pasted rules.

use super::source::{Rewriting, Source};
use super::spelling::{arrow_at, is_name_character};
use crate::support::{Code, Result};

/// Commands and what they print, as `name=text` with blanks between.
const COMMANDS: &str = "\
    to=→ rightarrow=→ longrightarrow=→ mapsto=→ Rightarrow=⇒ Longrightarrow=⇒ Coloneqq=::= coloneqq=:= mid=| alt=| \
    vert=| textbar=| epsilon=ε varepsilon=ε lambda=λ Lambda=Λ emptyset=∅ varnothing=∅ langle=⟨ rangle=⟩ textless=< \
    textgreater=> lt=< gt=> le=≤ leq=≤ ge=≥ geq=≥ ne=≠ neq=≠ prime=' ldots=… dots=… cdots=… cdot=· times=× div=÷ \
    ast=* star=* circ=∘ neg=¬ lnot=¬ land=∧ wedge=∧ lor=∨ vee=∨ cup=∪ cap=∩ top=⊤ bot=⊥ forall=∀ exists=∃ oplus=⊕ \
    leftrightarrow=↔ uparrow=↑ lbrace={ rbrace=} lbrack=[ rbrack=] sharp=# alpha=α beta=β gamma=γ delta=δ zeta=ζ \
    eta=η theta=θ iota=ι kappa=κ mu=μ nu=ν xi=ξ pi=π rho=ρ sigma=σ tau=τ phi=φ varphi=φ chi=χ psi=ψ omega=ω Gamma=Γ \
    Delta=Δ Theta=Θ Xi=Ξ Pi=Π Sigma=Σ Phi=Φ Psi=Ψ Omega=Ω left= right= big= Big= item= noindent= nonumber= rarr=→ \
    textrightarrow=→ implies=⇒ lvert=| rvert=| in=∈ upepsilon=ε textepsilon=ε bigm= Bigm= bigl= bigr= mathrel= \
    mathbin= mathord= ensuremath= negthinspace= notag= hline= displaystyle= centering= tt= bf= it= rm= sf=";

/// Commands that only choose the font of their argument, which is then a symbol apart from its neighbours.
pub(crate) const FONTS: [&str; 18] = [
    "text",
    "texttt",
    "textbf",
    "textit",
    "textrm",
    "textsf",
    "textsc",
    "mathtt",
    "mathbf",
    "mathit",
    "mathrm",
    "mathsf",
    "mathcal",
    "emph",
    "mbox",
    "operatorname",
    "boldsymbol",
    "underline",
];
/// Commands whose argument is not printed.
const SILENT: [&str; 7] = ["end", "label", "tag", "color", "vspace", "usepackage", "documentclass"];
/// Commands that print a blank, whatever their arguments.
const BLANKS: [&str; 12] = [
    "space",
    "enspace",
    "enskip",
    "thinspace",
    "medspace",
    "thickspace",
    "nobreakspace",
    "hfill",
    "hspace",
    "mspace",
    "phantom",
    "hphantom",
];
const LINE_ENDS: [&str; 4] = ["newline", "linebreak", "cr", "par"];
/// The brackets of an argument, and of an optional one.
const CURLY: [char; 2] = ['{', '}'];
const SQUARE: [char; 2] = ['[', ']'];
/// Bytes in which an argument must end, so that many open ones on a line take linear time.
const LONGEST_ARGUMENT: usize = 1000;
/// A PDF viewer copies `T′` with a blank in it.
const LOOSE_PRIME: &str = " ′";
const ENTITIES: [(&str, &str); 11] = [
    ("&rarr;", "→"),
    ("&epsilon;", "ε"),
    ("&lambda;", "λ"),
    ("&gt;", ">"),
    ("&lt;", "<"),
    ("&amp;", "&"),
    ("&quot;", "\""),
    ("&nbsp;", " "),
    ("<br>", "\n"),
    ("<sub>", "_"),
    ("</sub>", ""),
];

pub(crate) fn printed(command: &str) -> Option<&'static str> {
    COMMANDS.split_whitespace().find_map(|entry| entry.strip_prefix(command)?.strip_prefix('='))
}

fn command_at(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    Some(&rest[..rest.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(rest.len())])
}

/// `text` without the argument that it begins with, if it does.
fn after_argument(text: &str, [open, close]: [char; 2]) -> &str {
    let near = &text[..text.floor_char_boundary(LONGEST_ARGUMENT)];
    let end = if near.starts_with(open) { near.find(close) } else { None };
    end.map_or(text, |end| &text[end + 1..])
}

/// Whether a line has a LaTeX command before anything that could quote it.
fn is_latex(line: &str) -> bool {
    let Some(at) = line.find('\\').filter(|_| !line.trim_start().starts_with(['%', '#', '/', ';'])) else {
        return false;
    };
    let is_quoted = line[..at].contains(['"', '[', '⟨', '“', '‘'])
        || line[..at].contains(" '")
        || line[..at].ends_with('\'') && at < 2;
    let mut commands = line.match_indices('\\').filter_map(|(at, _)| command_at(&line[at..]));
    !is_quoted
        && commands.any(|it| !it.is_empty() && (printed(it).is_some() || FONTS.contains(&it) || BLANKS.contains(&it)))
}

/// Whether a line is wrapped in `mark`, after any bullet or number.
fn is_wrapped(line: &str, mark: char) -> bool {
    let core = line.trim_start_matches(|it: char| it.is_whitespace() || it.is_ascii_digit() || "-*.)".contains(it));
    core.starts_with(mark) && !core.starts_with("```") && core[1..].trim_end_matches([' ', ',', '.']).ends_with(mark)
}

/// What stands before the first arrow of a rule, or nothing.
fn left_side(line: &str) -> &str {
    let arrow = line.char_indices().find(|&(at, _)| arrow_at(&line[at..]).is_some_and(|it| it.rank == 0));
    let left = line[..arrow.map_or(0, |(at, _)| at)].trim();
    // In a bracketed name, a directive or a comment, any text may stand.
    if left.contains(['⟨', '"', '%', '#']) { "" } else { left }
}

/// The name in Markdown's italics that `text` begins with.
fn italic_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('*').filter(|rest| rest.starts_with(char::is_alphabetic))?;
    let end = rest.find(|it| !is_name_character(it) && !matches!(it, '-' | '\''))?;
    rest[end..].starts_with('*').then_some(&rest[..end])
}

/// Whether the stars of a rule are Markdown's: its left side is bold or italic, or a whole word of it is bold.
fn has_emphasis(line: &str) -> bool {
    if !line.contains('*') {
        return false;
    }
    let left = left_side(line);
    let is_bold = |word: &str| {
        let core = word.strip_prefix("**").and_then(|rest| rest.strip_suffix("**"));
        core.is_some_and(|core| !core.is_empty() && !core.contains('*'))
    };
    let may_quote = line.contains(['"', '⟨']) || line.contains(" '");
    left.split_whitespace().take(2).any(|word| word.starts_with("**") || italic_name(word).is_some())
        || !left.is_empty() && !may_quote && line.split_whitespace().any(is_bold)
}

/// The text without markup, if it has any.
pub(super) fn strip(source: &Source) -> Result<Option<Rewriting>> {
    let text = source.text;
    let lines_with =
        |marks: &[char]| text.lines().take(if marks.iter().any(|&it| text.contains(it)) { usize::MAX } else { 0 });
    let has_latex = lines_with(&['\\', '$'])
        .any(|line| is_latex(line) || is_wrapped(line, '$') || line.trim() == "\\begin{grammar}");
    let is_row = |line: &&str| line.trim_end().ends_with(r" \\") && !left_side(line).is_empty();
    let has_latex = has_latex || lines_with(&['\\']).filter(is_row).count() > 1;
    let has_entities = lines_with(&[';']).filter(|line| line.contains('&')).any(|line| {
        line.split(['"', '\'', '→', '⟨', '%']).next().is_some_and(|it| it.contains("&rarr;") || it.contains("-&gt;"))
    });
    let has_entities =
        has_entities || lines_with(&['/']).any(|line| line.contains("</") && left_side(line).ends_with("</sub>"));
    let has_loose_primes = lines_with(&['′']).any(|line| left_side(line).ends_with(LOOSE_PRIME));
    let has_markdown = lines_with(&['`', '*']).any(|line| is_wrapped(line, '`') || has_emphasis(line));
    if !(has_latex || has_entities || has_loose_primes || has_markdown) {
        return Ok(None);
    }
    let mut writer = Writer { source, out: Rewriting::default(), groups: Vec::new(), unknown: None };
    for line in text.split_inclusive('\n') {
        let start = writer.out.text.len();
        let (is_code, is_comment) = (is_wrapped(line.trim_end(), '`'), line.trim_start().starts_with(['%', '#']));
        let (mut rest, has_emphasis) = (line, has_emphasis(line));
        while let Some(first) = rest.chars().next() {
            let entity = ENTITIES.iter().find(|(entity, _)| has_entities && rest.starts_with(entity));
            // In `E*T*F`, the stars are operators.
            let follows_operand = writer.out.text.ends_with(|it| is_name_character(it) || it == ')');
            let italic = (has_emphasis && !follows_operand).then(|| italic_name(rest)).flatten();
            let replaced = match entity {
                Some(&(entity, plain)) => Some((entity.len(), plain)),
                None if is_code && first == '`' => Some((1, "")),
                None if has_loose_primes && rest.starts_with(LOOSE_PRIME) => Some((LOOSE_PRIME.len(), "′")),
                // Between blanks, `**` is an operator.
                None if has_emphasis && rest.starts_with(" ** ") => Some((4, &rest[..4])),
                None if has_emphasis && rest.starts_with("**") => Some((2, "")),
                None if italic.is_some() => italic.map(|name| (name.len() + 2, name)),
                None if has_latex && !is_comment => writer.latex(rest, first),
                None => None,
            };
            let (length, plain) = replaced.unwrap_or((first.len_utf8(), &rest[..first.len_utf8()]));
            writer.write(&rest[..length], plain);
            rest = &rest[length..];
        }
        writer.check_line(start)?;
    }
    Ok(Some(writer.out))
}

struct Writer<'a, 's> {
    source: &'s Source<'a>,
    out: Rewriting,
    /// What to write for the closing brace of each open group.
    groups: Vec<&'static str>,
    unknown: Option<&'a str>,
}

impl<'a> Writer<'a, '_> {
    fn write(&mut self, original: &str, plain: &str) {
        let span = self.source.span_of(original);
        let start = self.out.text.len();
        self.out.text += plain;
        if plain != original {
            self.out.origins.extend((start..self.out.text.len()).map(|at| (at, span.start())));
            self.out.origins.push((self.out.text.len(), span.end()));
        }
    }

    /// A blank, unless there is one already: two would be a wide gap, which has a meaning of its own.
    fn blank_before(&self, rest: &str) -> &'static str {
        if self.out.text.ends_with(' ') || rest.starts_with(' ') { "" } else { " " }
    }

    /// An unknown command may print anything, so a rule that holds one cannot be read.
    fn check_line(&mut self, start: usize) -> Result<()> {
        let line = &self.out.text[start..];
        let is_rule = line.contains('|')
            || line.char_indices().any(|(at, _)| arrow_at(&line[at..]).is_some_and(|it| it.rank == 0));
        match self.unknown.take().filter(|_| is_rule) {
            Some(command) => {
                let message = format!("the LaTeX command `{command}` is not known");
                Err(self.source.error_with_help(
                    Code::UnknownMarkup,
                    self.source.span_of(command),
                    message,
                    "write the symbol itself",
                ))
            }
            None => Ok(()),
        }
    }

    /// The length of the markup that `text` begins with, and what it prints.
    fn latex(&mut self, text: &'a str, first: char) -> Option<(usize, &'a str)> {
        let primed = ["^\\prime", "^{\\prime}", "^{'}"].into_iter().find(|prime| text.starts_with(prime));
        Some(match first {
            '\\' => return self.command(text),
            '$' => (1, ""),
            // A terminal of the `grammar` environment, which is verbatim: `{'.
            '`' => {
                let end = text[..text.floor_char_boundary(64)].find('\'')?;
                let quoted = Some(&text[1..=end]).filter(|it| !it.contains(['\\', '`']))?;
                self.write(&text[..1], "'");
                (end + 1, quoted)
            }
            '&' | '~' => (1, self.blank_before(&text[1..])),
            '%' => (text.trim_end_matches('\n').len(), ""),
            '^' => (primed?.len(), "'"),
            '_' if text[1..].starts_with('{') => {
                let index = text[2..text.ceil_char_boundary(32)].split('}').next()?;
                let is_simple = index.chars().count() == 1 || index.bytes().all(|byte| byte.is_ascii_digit());
                self.groups.push(if is_simple { "" } else { "}" });
                (2, if is_simple { "_" } else { "_{" })
            }
            '{' => {
                self.groups.push("");
                (1, "")
            }
            '}' => (
                1,
                self.groups
                    .pop()
                    .filter(|&it| it != " " || !text[1..].starts_with([' ', '_', '\'', '^']))
                    .unwrap_or(""),
            ),
            _ => return None,
        })
    }

    fn command(&mut self, text: &'a str) -> Option<(usize, &'a str)> {
        let name = command_at(text)?;
        let length = 1 + name.len();
        let after = &text[length..];
        let up_to = |rest: &str| text.len() - rest.len();
        Some(match name {
            "" => match text[1..].chars().next()? {
                '\\' => (up_to(after_argument(&text[2..], SQUARE)), "\n"),
                ',' | ';' | ':' | '>' | ' ' => (2, self.blank_before(&text[2..])),
                '(' | ')' | '[' | ']' | '!' => (2, ""),
                '{' | '}' | '#' | '$' | '%' | '&' | '_' | '|' => (2, &text[1..2]),
                _ => return None,
            },
            "quad" | "qquad" => (length, "  "),
            _ if BLANKS.contains(&name) => {
                let rest = match name {
                    "hspace" => after_argument(after.strip_prefix('*').unwrap_or(after), CURLY),
                    "mspace" | "phantom" | "hphantom" => after_argument(after, CURLY),
                    _ => after,
                };
                (up_to(rest), self.blank_before(rest))
            }
            _ if LINE_ENDS.contains(&name) => (length, "\n"),
            // An environment may have a position and columns, as in `\begin{array}[t]{lcl}`.
            "begin" => (up_to([CURLY, SQUARE, CURLY, CURLY].into_iter().fold(after, after_argument)), ""),
            // A further group is printed, as the `a` of `\color{red}{a}` is.
            _ if SILENT.contains(&name) => (up_to([SQUARE, CURLY].into_iter().fold(after, after_argument)), ""),
            _ if FONTS.contains(&name) && after.starts_with('{') => {
                self.groups.push(" ");
                (length + 1, if self.out.text.ends_with([' ', '_']) { "" } else { " " })
            }
            _ => {
                self.unknown = self.unknown.or(printed(name).is_none().then_some(&text[..length]));
                (length, printed(name)?)
            }
        })
    }
}
