//! Turns each command into a question to the library.

use clap::CommandFactory;

use super::arguments::Arguments;
use super::commands::{self, Command};
use super::failure::{Failure, Outcome, Status};
use super::files::{has_ending, is_html};
use super::progress::{search_progress, shown_on};
use super::reading::Overrides;
use super::session::{Session, status, unless_pipe_closed};
use super::{files, messages, submissions};
use crate::AmbiguityOptions;
use crate::answer::{
    Ambiguity, Answer, Check, CheckOptions, CompareOptions, Comparison, CountOptions, Counts, CykTable, Derivation,
    DeriveOptions, ExplainOptions, Explanation, Fix, FixOptions, Info, InfoOptions, Lint, LintOptions, MarkOptions,
    Marks, Normalization, NormalizeOptions, ParsingTable, ParsingTableOptions, PumpOptions, Pumping, TableOptions,
    TreeOptions, Trees, Verification, VerifyOptions, WordCountOptions, WordCounts, Words, WordsOptions,
};
use crate::explain::{Explain, Report, ReportOptions};

pub(super) fn run(command: Command, session: &mut Session) -> Outcome {
    let limits = session.limits.clone();
    match command {
        Command::Check(commands::Check { input }) => {
            let words = session.read_words(&input)?;
            session.present(&Check::ask(words, &CheckOptions::new().limits(limits))?, None)
        }
        Command::Count(commands::Count { input }) => {
            let words = session.read_words(&input)?;
            session.present(&Counts::ask(words, &CountOptions::new().limits(limits))?, None)
        }
        Command::Tree(commands::Tree { input, limit, nth, forest, output }) => {
            let word = session.read_word(&input)?;
            session.check_picture(output.as_deref())?;
            let options = TreeOptions::new().skip(nth - 1).take(limit).forest(forest).limits(limits);
            session.present(&Trees::ask(&word, &options)?, output.as_deref())
        }
        Command::Derive(call) => derive(&call, session),
        Command::Table(call) => table(&call, session),
        Command::Pump(commands::Pump { input }) => {
            let word = session.read_word(&input)?;
            session.present(&Pumping::ask(&word, &PumpOptions::new().limits(limits))?, None)
        }
        Command::Ambiguity(call) => ambiguity(&call, session),
        Command::Lint(call) => lint(&call, session),
        Command::Explain(call) => explain(&call, session),
        Command::Fix(call) => fix(call, session),
        Command::Normalize(call) => normalize(call, session),
        Command::Info(commands::Info { grammar, steps, output }) => {
            let grammar = session.read_grammar(&grammar)?;
            session.check_picture(output.as_deref())?;
            session.present(&Info::ask(&grammar, &InfoOptions::new().steps(steps).limits(limits))?, output.as_deref())
        }
        Command::Words(commands::Words { grammar, max_length, limit, counts, sample, seed }) => {
            let grammar = session.read_grammar(&grammar)?;
            if counts {
                let options = WordCountOptions::new().limits(limits);
                return session.present(&WordCounts::ask(&grammar, max_length, &options)?, None);
            }
            let options = WordsOptions::new().take(limit).sample(sample).seed(seed).limits(limits);
            session.present(&Words::ask(&grammar, max_length, &options)?, None)
        }
        Command::Compare(call) => compare(call, session),
        Command::Mark(call) => mark(call, session),
        Command::Report(call) => report(&call, session),
        Command::Completions(commands::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "gramlens", &mut script);
            unless_pipe_closed(session.out.lines(&String::from_utf8_lossy(&script).replace('\t', "    ")))?;
            Ok(Status::Yes)
        }
    }
}

fn derive(call: &commands::Derive, session: &mut Session) -> Outcome {
    let (limits, output) = (session.limits.clone(), call.output.as_deref());
    let Some(typed) = &call.verify else {
        let word = session.read_word(&call.input)?;
        session.check_picture(output)?;
        let options = DeriveOptions::new().rightmost(call.rightmost).skip(call.nth - 1).limits(limits);
        let status = session.present(&Derivation::ask(&word, &options)?, output)?;
        if status == Status::No && call.input.typed.iter().any(|text| text.contains("=>") || text.contains('⇒')) {
            messages::note("that was read as a word; to check a derivation of yours, put --verify before it");
        }
        return Ok(status);
    };
    let (grammar, word) = session.read_optional_word(&call.input, "a derivation ends in")?;
    let options = VerifyOptions::new().word(word).leftmost(call.leftmost).rightmost(call.rightmost);
    let options = options.epsilon(session.options.epsilon.clone()).limits(limits);
    // Like a grammar, the derivation may stand in the argument itself.
    let (bytes, options) =
        match typed.to_str().filter(|text| !typed.exists() && text.contains(['⇒', '→', '>', '\\', '\n'])) {
            Some(text) => (text.into(), options.file_name("argument".to_owned())),
            None => {
                let options = options.file_name(files::origin(typed)).encoding(session.options.encoding.clone());
                (session.files.read(typed)?, options)
            }
        };
    session.check_picture(output)?;
    session.present(&Verification::ask(&grammar, &bytes, &options)?, output)
}

fn table(call: &commands::Table, session: &mut Session) -> Outcome {
    let (limits, output) = (session.limits.clone(), call.output.as_deref());
    let Some(method) = call.method else {
        let (_, Some(word)) = session.read_optional_word(&call.input, "this command takes")? else {
            let help = "type it after the grammar for a CYK table, or choose an LL or LR table with --method";
            return Err(Failure::advised("no word is given", help));
        };
        session.check_picture_or_page(output)?;
        let options = TableOptions::new().steps(call.steps).cell(call.cell.clone()).blank(call.blank).limits(limits);
        return session.present_or_save(&CykTable::ask(&word, &options)?, output, "The CYK table");
    };
    let (grammar, word) = session.read_optional_word(&call.input, "a parser runs on")?;
    session.check_picture_or_page(output)?;
    let options = ParsingTableOptions::new().word(word).blank(call.blank).automaton(call.automaton).limits(limits);
    session.present_or_save(&ParsingTable::ask(&grammar, method, &options)?, output, &format!("The {method} table"))
}

fn ambiguity(call: &commands::Ambiguity, session: &mut Session) -> Outcome {
    let (grammar, output) = (session.read_grammar(&call.grammar)?, call.output.as_deref());
    session.check_picture(output)?;
    let bar = search_progress();
    let mut options = AmbiguityOptions::new().proofs(!call.no_proof).limits(shown_on(&bar, session.limits.clone()));
    options = call.max_length.into_iter().fold(options, AmbiguityOptions::max_length);
    options = call.list.into_iter().fold(options, AmbiguityOptions::list);
    let answer = Ambiguity::ask(&grammar, &options)?;
    drop(bar);
    // A picture that is refused must not cost the reader the verdict, but it is the one JSON document.
    if session.options.json {
        session.draw_known(answer.picture(), output)?;
        session.print(&answer)?;
    } else {
        session.print(&answer)?;
        session.draw_known(answer.picture(), output)?;
    }
    if output.is_some() && answer.picture().is_none() {
        messages::note("nothing is drawn, since there is no witness");
    }
    status(&answer)
}

fn lint(call: &commands::Lint, session: &mut Session) -> Outcome {
    let grammars = call.grammars.iter().map(|grammar| session.read_grammar(grammar)).collect::<Outcome<Vec<_>>>()?;
    let mut options = LintOptions::new().max_length(call.max_length).accept(call.accept).limits(session.limits.clone());
    if let Some(path) = &call.baseline {
        if call.accept {
            session.files.check_output(path)?;
        } else if !path.exists() {
            return Err(Failure::advised(format!("there is no baseline {}", path.display()), "--accept writes one"));
        }
        if path.exists() {
            options = options.baseline(session.files.read(path)?).baseline_name(files::origin(path));
        }
    }
    if let Some(path) = &call.output {
        if !is_html(path) && !has_ending(path, "sarif") {
            let refusal = format!("the ending of {} names no format for findings", path.display());
            return Err(Failure::advised(refusal, "end the name in .sarif or .html"));
        }
        session.files.check_output(path)?;
    }
    let answer = Lint::ask(&grammars, &options)?;
    // A search that was cut short would leave causes out of the baseline.
    if let Some(path) = call.baseline.as_ref().filter(|_| call.accept && answer.limit().is_none()) {
        files::update(path, answer.renewed_baseline().as_bytes())?;
    }
    if let Some(path) = &call.output {
        let text = if is_html(path) { answer.to_page("Causes of ambiguity")? } else { answer.to_sarif() };
        session.files.write(path, text.as_bytes())?;
    }
    session.present(&answer, None)
}

fn explain(call: &commands::Explain, session: &mut Session) -> Outcome {
    let words = session.read_words(&call.input)?;
    let output = call.output.as_deref();
    session.check_picture_or_page(output)?;
    let answer = Explanation::ask(words, &ExplainOptions::new().limits(session.limits.clone()))?;
    if output.is_some_and(|path| !is_html(path)) && answer.picture().is_none() {
        messages::note("nothing is drawn, since no word has two trees");
    }
    session.present_or_save(&answer, output, "Why there are several trees")
}

fn fix(call: commands::Fix, session: &mut Session) -> Outcome {
    let grammar = session.read_grammar(&call.grammar)?;
    if let Some(path) = &call.output {
        session.files.check_output(path)?;
        Fix::check_file_name(&grammar, path)?;
    }
    let options = FixOptions::new().prefer(call.prefer).rewrite(call.rewrite).limits(session.limits.clone());
    let mut answer = Fix::ask(&grammar, &options)?;
    if let Some(path) = call.output.filter(|_| answer.has_result()) {
        session.files.write(&path, &answer.file_bytes(&path)?)?;
        answer.shows_grammar = false;
    }
    session.present(&answer, None)
}

fn compare(call: commands::Compare, session: &mut Session) -> Outcome {
    let own = Overrides { start: call.start_first, notation: call.notation_first, epsilon: call.epsilon_first };
    let first = session.read_grammar_with(&call.first, own)?;
    let own = Overrides { start: call.start_second, notation: call.notation_second, epsilon: call.epsilon_second };
    let second = session.read_grammar_with(&call.second, own)?;
    let bar = search_progress();
    let options = CompareOptions::new()
        .steps(call.steps)
        .max_length(call.max_length)
        .limits(shown_on(&bar, session.limits.clone()));
    let answer = Comparison::ask(&first, &second, &options)?;
    drop(bar);
    session.present(&answer, None)
}

fn mark(call: commands::Mark, session: &mut Session) -> Outcome {
    let model = session.read_grammar(&call.model)?;
    let output = call.output.as_deref();
    if let Some(path) = output.filter(|path| !is_html(path) && !has_ending(path, "csv")) {
        let refusal = format!("the ending of {} names no format for marks", path.display());
        return Err(Failure::advised(refusal, "end the name in .csv or .html"));
    }
    let answers = submissions::read(&call, session)?;
    output.iter().try_for_each(|path| session.files.check_output(path))?;
    let options = MarkOptions::new().require(call.require).strict(session.options.strict);
    let marks = Marks::ask(&model, &answers, &options.limits(session.limits.clone()))?;
    if let Some(path) = output.filter(|path| !is_html(path)) {
        session.files.write(path, marks.to_csv().as_bytes())?;
    }
    session.present_or_save(&marks, output.filter(|path| is_html(path)), "Marks")
}

fn normalize(call: commands::Normalize, session: &mut Session) -> Outcome {
    let grammar = session.read_grammar(&call.grammar)?;
    call.output.iter().try_for_each(|path| session.files.check_output(path))?;
    let options = NormalizeOptions::new().to(call.to).passes(call.passes).steps(call.steps);
    let options = options.drop_empty_word(call.drop_empty_word).limits(session.limits.clone());
    let answer = Normalization::ask(&grammar, &options)?;
    session.warn_of(&answer)?;
    if let Some(path) = &call.output {
        let text = match call.steps {
            true if is_html(path) => answer.to_page("A normal form, step by step")?,
            true if has_ending(path, "tex") => answer.to_latex()?,
            _ => answer.file_text(path)?,
        };
        session.files.write(path, text.as_bytes())?;
    }
    // The plain text is only the grammar, which the file then holds.
    if call.output.is_none() || call.steps || session.options.json {
        session.print(&answer)?;
    } else {
        answer.notes().into_iter().for_each(messages::note);
    }
    status(&answer)
}

fn report(call: &commands::Report, session: &mut Session) -> Outcome {
    let file = call.output.to_string_lossy().into_owned();
    if !is_html(&call.output) {
        let help = "end the name in .html; a browser prints the page to PDF";
        return Err(Failure::advised(format!("a report is an HTML page, and {file} is not named as one"), help));
    }
    let (grammar, words) = session.read_any_words(&call.input)?;
    session.files.check_output(&call.output)?;
    let options = ReportOptions::new().max_length(call.max_length).file_name(file.clone());
    let report = Report::ask(&grammar, &words, &options.limits(session.limits.clone()))?;
    session.files.write(&call.output, report.page().as_bytes())?;
    if session.options.json {
        unless_pipe_closed(session.out.json(&report))?;
    } else {
        unless_pipe_closed(session.out.lines(&format!("wrote {file}")))?;
        report.left_out().iter().for_each(messages::note);
    }
    status(&report)
}
