//! `--automate ID=SECONDS:VALUE,SECONDS:VALUE`.

use crate::args::assignment;
use crate::quantity::TIME;
use crate::report;
use crate::sound::value_or_file;
use anyhow::{Context, Result, bail, ensure};
use bitloam_host::{Lane, ParamId, Plugin};
use bitloam_shell::{Info, Param, quote};

/// One parameter's points: seconds and knob positions, in order of time.
pub struct Automation {
    pub param: &'static Param,
    points: Vec<(f64, f32)>,
}

impl Automation {
    pub fn parse_all(info: &'static Info, options: &[String]) -> Result<Vec<Self>> {
        let mut all: Vec<Self> = Vec::new();
        for option in options {
            let (id, points) = assignment("--automate", option)?;
            ensure!(
                info.text_field(id).is_none(),
                "{id} is a text field, which --set sets but nothing automates"
            );
            let param = info.param(id).ok_or_else(|| info.unknown_id(id))?;
            ensure!(all.iter().all(|other| other.param.id != param.id), "{id} is automated twice");
            let points = read_points(param, &value_or_file(points)?).context("--automate")?;
            all.push(Self { param, points });
        }
        Ok(all)
    }

    /// Where the parameter stands at the first sample.
    pub fn start(&self) -> f32 {
        let at_zero = self.points.iter().rfind(|&&(time_s, _)| time_s == 0.0);
        at_zero.unwrap_or(&self.points[0]).1
    }

    /// Numbers move as a knob would in a host. Words have nothing between them, so they switch.
    pub fn lane(&self, plugin: &mut Plugin, rate_hz: f64) -> Lane {
        let id = ParamId::of(self.param.id);
        let max =
            plugin.params().iter().find(|param| param.id == id).map_or(1.0, |param| param.max);
        let point =
            |&(time_s, at): &(f64, f32)| ((time_s * rate_hz).round() as u64, f64::from(at) * max);
        let points = self.points.iter().map(point).collect();
        match self.param.range.words() {
            Some(_) => Lane::stepping(id, points),
            None => Lane::gliding(id, points),
        }
    }
}

fn read_points(param: &Param, text: &str) -> Result<Vec<(f64, f32)>> {
    let (mut points, mut doubt) = (Vec::new(), None);
    for point in split_points(text).context(param.id)? {
        let Some((time, value)) = point.split_once(':') else {
            bail!("{}: {} is not SECONDS:VALUE", param.id, quote(point.trim()));
        };
        let time_s = TIME.read(time).with_context(|| format!("{}: {}", param.id, quote(time)))?;
        points.push((time_s, param.read(value)?));
        doubt = doubt.or_else(|| TIME.doubt(time)).or_else(|| param.doubt(value.trim()));
    }
    // A long list that has one doubtful number has many.
    doubt.into_iter().for_each(report::warning);
    ensure!(!points.is_empty(), "{}: expected points such as 0:{}", param.id, param.show(0.0));
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(points)
}

/// Points end at a semicolon, at the end of a line, or at the comma that is no decimal mark.
fn split_points(text: &str) -> Result<Vec<&str>> {
    let mut points = Vec::new();
    for line in text.split([';', '\n']).map(|line| line.trim().trim_end_matches(',')) {
        let colons: Vec<_> = line.match_indices(':').map(|(at, _)| at).collect();
        let mut start = 0;
        for pair in colons.windows(2) {
            let comma = pair[0] + parting_comma(&line[pair[0]..pair[1]])?;
            points.push(&line[start..comma]);
            start = comma + 1;
        }
        points.extend(Some(&line[start..]).filter(|last| !last.is_empty()));
    }
    Ok(points)
}

/// Finds the comma between one point's value and the next one's time.
fn parting_comma(between: &str) -> Result<usize> {
    let commas: Vec<_> = between.match_indices(',').map(|(at, _)| at).collect();
    let is_digit = |at: usize| between.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let sure: Vec<_> =
        commas.iter().filter(|&&at| !is_digit(at - 1) || !is_digit(at + 1)).collect();
    match (&commas[..], &sure[..]) {
        (&[only], _) | (_, &[&only]) => Ok(only),
        ([], _) => bail!("points need a comma between them in {}", quote(&between[1..])),
        _ => bail!(
            "{} can be read in two ways; use decimal points, or ';' between points",
            quote(&between[1..])
        ),
    }
}
