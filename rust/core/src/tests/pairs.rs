//! One pair at a time.

use proptest::prelude::*;

use super::cases::{self, Case};
use super::{oracle, tempting};
use crate::align::Job;
use crate::error::Error;
use crate::model::{Codes, Forced, Kernel, Mode, Options, Path, Scorer, Scoring};
use crate::runtime::simd::Level;
use crate::runtime::{Progress, Score};

/// The options on every instruction set, kernel and lane width, with tiles of a few sizes.
fn variants(options: &Options) -> Vec<Options> {
    let mut variants = Vec::new();
    for level in Level::available() {
        for kernel in [None].into_iter().chain(Kernel::FORCIBLE.map(Some)) {
            for lane_bits in [8, 16, 32] {
                let tile_steps = [None, Some(5), Some(16), Some(100)][variants.len() % 4];
                let forced = Forced { kernel, lane_bits, tile_steps };
                variants.push(Options { level, forced, ..*options });
            }
        }
    }
    variants
}

/// Checks every distinct way to solve a case. `strain` picks threads and a memory budget for each.
fn check(case: &Case, expected: Option<(Score, Path)>, strain: usize) -> Result<(), TestCaseError> {
    let (progress, mut tried) = (Progress::default(), Vec::new());
    for mut options in variants(&case.options) {
        let plan = job(case, &options).explain(&progress).unwrap();
        let key = (plan.kernel, plan.level.name(), plan.lane_bits);
        if tried.contains(&key) {
            continue;
        }
        tried.push(key);
        let strain = strain + tried.len();
        if strain.is_multiple_of(7) {
            (options.threads, options.forced.tile_steps) = (3, Some(16));
        }
        if strain.is_multiple_of(2) {
            options.max_memory = 0;
            if let Err(Error::OverBudget { needed, .. }) = job(case, &options).align(&progress) {
                options.max_memory = needed + needed / 2 * (strain % 3);
            }
        }
        let job = job(case, &options);
        let found = job.align(&progress).unwrap().map(|found| (found.score, found.path));
        prop_assert_eq!(&found, &expected, "{:?} {:?}", plan, options);
        let score = expected.as_ref().map(|(score, _)| *score);
        prop_assert_eq!(job.score(&progress).unwrap(), score, "{:?} {:?}", plan, options);
        if let Some(best) = score {
            let margin = [-9, 0, 1, 30][strain % 4];
            let cutoff = Some(cases::plus(best, margin));
            let options = &Options { cutoff, max_memory: usize::MAX, ..options };
            let (job, passes) = (Job { options, ..job }, cutoff <= score);
            let found = job.align(&progress).unwrap().map(|found| (found.score, found.path));
            prop_assert_eq!(
                found.as_ref(),
                expected.as_ref().filter(|_| passes),
                "{:?} {:?}",
                plan,
                options
            );
            prop_assert_eq!(
                job.score(&progress).unwrap(),
                score.filter(|_| passes),
                "{:?} {:?}",
                plan,
                options
            );
        }
    }
    Ok(())
}

fn check_against_scalar_strips(case: &Case, strain: usize) -> Result<(), TestCaseError> {
    let forced = Forced { kernel: Some(Kernel::StripAbsolute), ..Forced::default() };
    let scalar = Options { forced, ..case.options };
    let expected = job(case, &scalar).align(&Progress::default()).unwrap();
    check(case, expected.map(|found| (found.score, found.path)), strain)
}

fn job<'a>(case: &'a Case, options: &'a Options) -> Job<'a> {
    Job { query: case.query.codes(), target: case.target.codes(), scoring: &case.scoring, options }
}

proptest! {
    #![proptest_config(cases::config(2500))]

    #[test]
    fn every_kernel_gives_the_textbook_alignment(case in cases::case(), strain in 0..84usize) {
        let general = cases::on_general_kernel(&case.options);
        let expected = if oracle::takes(&case.scoring) {
            oracle::align(&job(&case, &case.options))
        } else {
            job(&case, &general).align(&Progress::default()).unwrap().map(|found| (found.score, found.path))
        };
        check(&case, expected, strain)?;
    }
}

proptest! {
    #![proptest_config(cases::config(400))]

    #[test]
    fn ranked_alignments_are_those_of_the_general_kernel(case in cases::case(), gaps_right: bool) {
        let local = Options { mode: Mode::LOCAL, gaps_right, ..case.options };
        let progress = Progress::default();
        let expected = job(&case, &cases::on_general_kernel(&local)).align_top(4, &progress).unwrap();
        for options in variants(&local).iter().step_by(5) {
            prop_assert_eq!(&job(&case, options).align_top(4, &progress).unwrap(), &expected, "{:?}", options);
        }
    }

    #[test]
    fn gaps_to_the_right_are_those_of_the_general_kernel(case in cases::case(), strain in 0..84usize) {
        let case = Case { options: Options { gaps_right: true, ..case.options }, ..case };
        let expected = job(&case, &cases::on_general_kernel(&case.options)).align(&Progress::default()).unwrap();
        check(&case, expected.map(|found| (found.score, found.path)), strain)?;
    }

    #[test]
    fn no_bound_is_tempted_to_skip_an_optimum(case in tempting::case(), strain in 0..84usize) {
        check_against_scalar_strips(&case, strain)?;
    }
}

proptest! {
    #![proptest_config(cases::config(120))]

    #[test]
    fn long_pairs_give_what_the_scalar_kernel_gives(case in cases::long_case(), strain in 0..84usize) {
        check_against_scalar_strips(&case, strain)?;
    }
}

fn equality(same: i64) -> Scoring {
    Scoring::Integer(Scorer::equality(same, -3, 5, 2).unwrap())
}

#[test]
fn local_scores_on_both_sides_of_each_lane_limit_are_exact() {
    for level in Level::available() {
        let options = Options { mode: Mode::LOCAL, ..Options::global(level) };
        for (same, length) in [(1, 254), (1, 255), (1, 256), (127, 516), (127, 517), (255, 257)] {
            let letters: Vec<u8> = (0..length).map(|index| (index * index % 251) as u8).collect();
            let (codes, scoring) = (Codes::Narrow(&letters), equality(same));
            let job = Job { query: codes, target: codes, scoring: &scoring, options: &options };
            let found = job.align(&Progress::default()).unwrap().unwrap();
            assert_eq!(found.score, Score::Integer(same * length));
            assert_eq!(
                found.path.with_cigar(<[u8]>::to_vec).unwrap(),
                format!("{length}=").as_bytes()
            );
        }
    }
}

#[test]
fn scores_that_could_overflow_64_bits_are_refused() {
    let (codes, options) = (Codes::Narrow(&[0; 1000]), Options::global(Level::Scalar));
    let job = Job { query: codes, target: codes, scoring: &equality(1 << 53), options: &options };
    assert_eq!(job.score(&Progress::default()), Err(Error::ScoresTooLarge));
}

#[test]
fn an_observer_cancels_a_long_job() {
    let forced = Forced { kernel: Some(Kernel::StripAbsolute), ..Forced::default() };
    let (codes, options) =
        (Codes::Narrow(&[0; 20_000]), Options { forced, ..Options::global(Level::Scalar) });
    let job = Job { query: codes, target: codes, scoring: &equality(1), options: &options };
    assert_eq!(job.score(&Progress::observed_by(&|_| false)), Err(Error::Cancelled));
}
