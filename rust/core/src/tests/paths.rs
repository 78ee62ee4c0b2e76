//! CIGAR text.

use crate::model::Path;

#[test]
fn a_cigar_survives_parsing_and_its_runs_are_joined() {
    let path = Path::from_cigar("3=120=1X0D10I9D", 2, 5).unwrap();
    assert_eq!(path.with_cigar(<[u8]>::to_vec).unwrap(), b"123=1X10I9D");
    assert_eq!((path.query_end(), path.target_end()), (136, 138));
}

#[test]
fn a_malformed_cigar_is_refused() {
    for cigar in ["3", "=", "3M", "-1=", "3=é", "1073741824=", "1073741823=1="] {
        assert!(Path::from_cigar(cigar, 0, 0).is_err(), "{cigar}");
    }
}
