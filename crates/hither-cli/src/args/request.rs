//! The library's table of options, as flags.

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use hither::Request;
use hither::internal::{Arity, Flag, Hyphens, Topic};

use crate::terminal::printable;

/// A set of topics, with a bit for each.
pub(super) const fn topics(topics: &[Topic]) -> u32 {
    match topics {
        [] => 0,
        [first, rest @ ..] => 1 << *first as u32 | self::topics(rest),
    }
}

/// The flags of some [`topics`]. Its request holds what was given for any topic.
#[derive(Debug)]
pub(crate) struct Flags<const TOPICS: u32>(pub Request);

impl<const TOPICS: u32> Args for Flags<TOPICS> {
    fn augment_args(command: Command) -> Command {
        command.args(Flag::ALL.iter().filter(|flag| TOPICS & topics(&[flag.topic]) != 0).map(arg))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const TOPICS: u32> FromArgMatches for Flags<TOPICS> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        request(matches).map(Self)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        request(matches).map(|request| self.0 = request)
    }
}

fn request(matches: &ArgMatches) -> Result<Request, clap::Error> {
    let mut request = Request::new();
    for id in matches.ids().map(|id| id.as_str()) {
        let Some(flag) = Flag::named(id) else { continue };
        for text in matches.get_raw(id).into_iter().flatten() {
            let set = flag.set(&mut request, &text.to_string_lossy());
            set.map_err(|problem| clap::Error::raw(ErrorKind::InvalidValue, printable(problem)))?;
        }
    }
    Ok(request)
}

fn arg(flag: &'static Flag) -> Arg {
    let usage = flag.usage;
    let arg = Arg::new(flag.name)
        .long(flag.name.replace('_', "-"))
        .help(flag.help.trim_start())
        .help_heading(heading(flag.topic))
        .visible_aliases(usage.alias)
        .conflicts_with_all(usage.excludes)
        .requires_ifs(usage.requires.map(|other| (clap::builder::ArgPredicate::IsPresent, other)));
    let arg = match usage.arity {
        Arity::Switch => return arg.action(ArgAction::SetTrue),
        Arity::One => arg,
        Arity::Optional(implied) => {
            arg.num_args(0..=1).require_equals(true).default_missing_value(implied)
        }
        Arity::Repeated => arg.action(ArgAction::Append),
        Arity::List => arg.action(ArgAction::Append).value_delimiter(','),
    };
    let arg = arg
        .value_name(usage.value_name)
        .ignore_case(usage.ignores_case)
        .allow_negative_numbers(usage.hyphens == Hyphens::Number)
        .allow_hyphen_values(usage.hyphens == Hyphens::Always);
    // A value is tried here, so that a refusal names the flag as clap's others do.
    match (flag.words)() {
        words if words.is_empty() => {
            arg.value_parser(|text: &str| flag.set(&mut Request::new(), text).map_err(printable))
        }
        words => arg.value_parser(PossibleValuesParser::new(
            words.into_iter().map(|word| PossibleValue::new(word.name).aliases(word.alias)),
        )),
    }
}

fn heading(topic: Topic) -> Option<&'static str> {
    Some(match topic {
        Topic::General | Topic::Memory => return None,
        Topic::Camera => "Camera",
        Topic::Shading => "Shading",
        Topic::Lines => "Lines",
        Topic::Sections => "Sections and exploded views",
        Topic::Sheets => "Sheets",
        Topic::Pose => "Pose",
        Topic::Frames => "Frames",
    })
}
