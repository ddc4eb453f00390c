//! `cvet completions` and `cvet man`.

use super::{Status, print};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shell to write them for
    shell: clap_complete::Shell,
}

pub(super) fn completions(
    arguments: Arguments,
    mut program: clap::Command,
) -> anyhow::Result<Status> {
    // Into memory first, as the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "cvet", &mut script);
    print(|out| out.write_all(&script))?;
    Ok(Status::Clean)
}

/// One page, with a section for each command.
pub(super) fn man(mut program: clap::Command) -> anyhow::Result<Status> {
    program.build();
    print(|out| {
        let page = clap_mangen::Man::new(program.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_description_section(out)?;
        for command in program.get_subcommands().filter(|command| command.get_name() != "help") {
            let mut section = Vec::new();
            let page = clap_mangen::Man::new(command.clone());
            page.render_description_section(&mut section)?;
            page.render_synopsis_section(&mut section)?;
            page.render_options_section(&mut section)?;
            writeln!(out, ".SH \"CVET {}\"", command.get_name().to_uppercase())?;
            for line in String::from_utf8_lossy(&section).lines() {
                writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
            }
        }
        writeln!(out, ".SH \"EXIT STATUS\"\n{}", super::EXIT_STATUS)
    })?;
    Ok(Status::Clean)
}
