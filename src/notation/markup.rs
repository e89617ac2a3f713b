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

/// The offset of the first arrow of the best rank, which is never mere punctuation.
fn sure_arrow_in(line: &str) -> Option<usize> {
    line.char_indices().map(|(at, _)| at).find(|&at| arrow_at(&line[at..]).is_some_and(|arrow| arrow.rank == 0))
}

/// What stands before the first arrow of a rule, or nothing.
fn left_side(line: &str) -> &str {
    let left = line[..sure_arrow_in(line).unwrap_or(0)].trim();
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

/// The kinds of markup that a text shows. One line that has a kind is enough for all of them to lose it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Kinds {
    latex: bool,
    html: bool,
    loose_primes: bool,
    /// The exception: each line shows its own backticks and emphasis.
    markdown: bool,
}

impl Kinds {
    fn of(text: &str) -> Self {
        Self {
            latex: has_latex(text),
            html: has_html(text),
            loose_primes: text.contains('′') && text.lines().any(|line| left_side(line).ends_with(LOOSE_PRIME)),
            markdown: (text.contains('`') || text.contains('*'))
                && text.lines().any(|line| is_wrapped(line, '`') || has_emphasis(line)),
        }
    }
}

/// Whether some line has a command or is a formula, or several rules end as the rows of a table do.
fn has_latex(text: &str) -> bool {
    if !text.contains('\\') && !text.contains('$') {
        return false;
    }
    let is_row = |line: &&str| line.trim_end().ends_with(r" \\") && !left_side(line).is_empty();
    text.lines().any(|line| is_latex(line) || is_wrapped(line, '$') || line.trim() == "\\begin{grammar}")
        || text.lines().filter(is_row).count() > 1
}

/// Whether an arrow is written with an entity, or a left side has a subscript.
fn has_html(text: &str) -> bool {
    let has_escaped_arrow = |line: &str| {
        let unquoted = line.split(['"', '\'', '→', '⟨', '%']).next().unwrap_or_default();
        unquoted.contains("&rarr;") || unquoted.contains("-&gt;")
    };
    let has_subscript = |line: &str| line.contains("</") && left_side(line).ends_with("</sub>");
    text.contains('&') && text.lines().any(has_escaped_arrow) || text.contains("</") && text.lines().any(has_subscript)
}

/// The text without markup, if it has any.
pub(super) fn strip(source: &Source) -> Result<Option<Rewriting>> {
    let kinds = Kinds::of(source.text);
    if kinds == Kinds::default() {
        return Ok(None);
    }
    let mut writer = Writer { source, kinds, out: Rewriting::default(), groups: Vec::new(), unknown: None };
    for line in source.text.split_inclusive('\n') {
        writer.line(line)?;
    }
    Ok(Some(writer.out))
}

struct Writer<'a, 's> {
    source: &'s Source<'a>,
    kinds: Kinds,
    out: Rewriting,
    /// What to write for the closing brace of each open group.
    groups: Vec<&'static str>,
    /// The first command of this line that is not known.
    unknown: Option<&'a str>,
}

impl<'a> Writer<'a, '_> {
    fn line(&mut self, line: &'a str) -> Result<()> {
        let start = self.out.text.len();
        let is_code = is_wrapped(line.trim_end(), '`');
        let is_comment = line.trim_start().starts_with(['%', '#']);
        let has_emphasis = has_emphasis(line);
        let mut rest = line;
        while let Some(first) = rest.chars().next() {
            let entity = ENTITIES.iter().find(|(entity, _)| self.kinds.html && rest.starts_with(entity));
            // The bytes of markup that `rest` begins with, and what they print.
            let replaced = match entity {
                Some(&(entity, plain)) => Some((entity.len(), plain)),
                None if is_code && first == '`' => Some((1, "")),
                None if self.kinds.loose_primes && rest.starts_with(LOOSE_PRIME) => Some((LOOSE_PRIME.len(), "′")),
                None if has_emphasis && let Some(found) = self.emphasis(rest) => Some(found),
                None if self.kinds.latex && !is_comment => self.latex(rest, first),
                None => None,
            };
            let (length, plain) = replaced.unwrap_or((first.len_utf8(), &rest[..first.len_utf8()]));
            self.write(&rest[..length], plain);
            rest = &rest[length..];
        }
        self.check_line(start)
    }

    /// The length of the bold mark or the italic name that `text` begins with, and what it prints.
    fn emphasis(&self, text: &'a str) -> Option<(usize, &'a str)> {
        // Between blanks, `**` is an operator. So are the stars in `E*T*F`.
        const POWER: &str = " ** ";
        let follows_operand = self.out.text.ends_with(|it| is_name_character(it) || it == ')');
        if text.starts_with(POWER) {
            Some((POWER.len(), POWER))
        } else if text.starts_with("**") {
            Some((2, ""))
        } else if follows_operand {
            None
        } else {
            italic_name(text).map(|name| (name.len() + 2, name))
        }
    }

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
        let is_rule = || line.contains('|') || sure_arrow_in(line).is_some();
        let Some(command) = self.unknown.take().filter(|_| is_rule()) else { return Ok(()) };
        let (span, message) = (self.source.span_of(command), format!("the LaTeX command `{command}` is not known"));
        Err(self.source.error_with_help(Code::UnknownMarkup, span, message, "write the symbol itself"))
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
            '}' => {
                let closer = self.groups.pop().unwrap_or("");
                // No blank parts `\mathit{A}` from its index or its prime.
                let is_needless = closer == " " && text[1..].starts_with([' ', '_', '\'', '^']);
                (1, if is_needless { "" } else { closer })
            }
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
                let Some(sign) = printed(name) else {
                    self.unknown.get_or_insert(&text[..length]);
                    return None;
                };
                (length, sign)
            }
        })
    }
}
