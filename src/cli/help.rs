//! The first page of help, which groups the commands by what people come to do.

use std::fmt::Write;

use clap::CommandFactory;

use super::arguments::Arguments;

const GROUPS: [(&str, &[&str]); 4] = [
    ("Try words", &["check", "count", "tree", "words"]),
    ("Work an exercise", &["info", "derive", "normalize", "table", "pump"]),
    ("Mark and hand out", &["compare", "mark", "report"]),
    ("Find and mend ambiguity", &["ambiguity", "lint", "explain", "fix"]),
];

/// clap has one heading for all commands. So those of the groups are hidden from its list, and written before it.
pub(super) fn command_with_groups() -> clap::Command {
    let mut command = Arguments::command();
    let (heading, literal) = (*command.get_styles().get_header(), *command.get_styles().get_literal());
    let mut groups = String::new();
    for (title, names) in GROUPS {
        let _ = writeln!(groups, "{heading}{title}:{heading:#}");
        for name in names {
            command = command.mut_subcommand(name, |own| {
                let about = own.get_about().map(ToString::to_string).unwrap_or_default();
                let _ = writeln!(groups, "  {literal}{name:11}{literal:#}  {about}");
                own.hide(true)
            });
        }
        groups.push('\n');
    }
    let template = format!("{{about}}\n\n{{usage-heading}} {{usage}}\n\n{groups}{{all-args}}{{after-help}}");
    command.subcommand_help_heading("Set up").help_template(template)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_command_is_listed_once_in_a_line_that_fits() {
        let help = command_with_groups().term_width(200).render_help().to_string();
        for command in Arguments::command().get_subcommands() {
            let lines: Vec<_> =
                help.lines().filter(|line| line.starts_with(&format!("  {} ", command.get_name()))).collect();
            assert!(matches!(lines[..], [only] if only.chars().count() <= 80), "{}: {lines:?}", command.get_name());
        }
    }
}
