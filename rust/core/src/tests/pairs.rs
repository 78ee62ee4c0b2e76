//! One pair at a time.

use proptest::prelude::*;

use super::cases::{self, Case};
use super::oracle;
use crate::{Codes, Error, Forced, Job, Kernel, Level, Options, Scheme, Score, Scoring, Watch};

/// The options on every instruction set, kernel and lane width, with tiles of a few sizes.
fn variants(options: &Options) -> Vec<Options> {
    let mut variants = Vec::new();
    for level in Level::available() {
        for kernel in Kernel::ALL.map(Some).into_iter().chain([None]) {
            for lane_bits in [8, 16, 32] {
                let tile_steps = [None, Some(5), Some(16), Some(100)][variants.len() % 4];
                let forced = Forced { kernel, lane_bits, tile_steps };
                variants.push(Options { level, forced, ..options.clone() });
            }
        }
    }
    variants
}

fn job<'a>(case: &'a Case, options: &'a Options) -> Job<'a> {
    Job { query: case.query.codes(), target: case.target.codes(), scoring: &case.scoring, options }
}

proptest! {
    #![proptest_config(cases::config(2500))]

    #[test]
    fn every_kernel_gives_the_textbook_alignment(case in cases::case()) {
        let expected = oracle::align(&job(&case, &case.options));
        let mut tried = Vec::new();
        for options in variants(&case.options) {
            let job = job(&case, &options);
            let plan = job.plan().unwrap();
            let key = (plan.kernel, plan.level.name(), plan.lane_bits);
            if tried.contains(&key) {
                continue;
            }
            tried.push(key);
            let found = job.align(&Watch::default()).unwrap().map(|found| (found.score, found.path));
            prop_assert_eq!(&found, &expected, "{:?}", plan);
            let score = job.score(&Watch::default()).unwrap();
            prop_assert_eq!(score, expected.as_ref().map(|(score, _)| *score), "{:?}", plan);
        }
    }
}

fn equality(same: i64) -> Scoring {
    Scoring::Integer(Scheme::equality(same, -3, 5, 2).unwrap())
}

#[test]
fn local_scores_on_both_sides_of_each_lane_limit_are_exact() {
    for level in Level::available() {
        let options = Options { local: true, ..Options::global(level) };
        for (same, length) in [(1, 254), (1, 255), (1, 256), (127, 516), (127, 517), (255, 257)] {
            let letters: Vec<u8> = (0..length).map(|index| (index * index % 251) as u8).collect();
            let (codes, scoring) = (Codes::Narrow(&letters), equality(same));
            let job = Job { query: codes, target: codes, scoring: &scoring, options: &options };
            let found = job.align(&Watch::default()).unwrap().unwrap();
            assert_eq!(found.score, Score::Integer(same * length));
            assert_eq!(found.path.cigar(), format!("{length}="));
        }
    }
}

#[test]
fn scores_that_could_overflow_64_bits_are_refused() {
    let (codes, options) = (Codes::Narrow(&[0; 1000]), Options::global(Level::Scalar));
    let job = Job { query: codes, target: codes, scoring: &equality(1 << 53), options: &options };
    assert_eq!(job.score(&Watch::default()), Err(Error::ScoresTooLarge));
}

#[test]
fn an_observer_cancels_a_long_job() {
    let (codes, options) =
        (Codes::Narrow(&[0; 20_000]), Options { local: true, ..Options::global(Level::Scalar) });
    let job = Job { query: codes, target: codes, scoring: &equality(1), options: &options };
    assert_eq!(job.score(&Watch::observed_by(&|_| false)), Err(Error::Cancelled));
}
