use num_bigint::BigInt;
use num_traits::Signed;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn big(entries: &[i128]) -> Vec<BigInt> {
    entries.iter().map(|&x| x.into()).collect()
}

fn taxicab(vector: &[BigInt]) -> BigInt {
    vector.iter().map(Signed::abs).sum()
}

/// The dual lattice and the lattice itself.
fn bases(vectors: &[Vec<BigInt>], modulus: BigInt) -> (Basis, Basis) {
    let congruences = Congruences::satisfied_by(vectors, modulus, vectors[0].len());
    let (mut dual, mut solutions) = (Basis::default(), Solutions::default());
    for row in &congruences.rows {
        dual.push(row.clone().into());
        solutions.push(row, &congruences.modulus);
    }
    (dual, solutions.0)
}

/// Every non-zero vector of four entries, each from −`reach` to `reach`.
fn cube(reach: i128) -> impl Iterator<Item = [i128; 4]> {
    let side = 2 * reach + 1;
    let vectors =
        (0..side.pow(4)).map(move |n| [0, 1, 2, 3].map(|i| n / side.pow(i) % side - reach));
    vectors.filter(|vector| *vector != [0; 4])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn minima_match_brute_force(m in 2..25i128, u: [u8; 4], v: [u8; 4]) {
        let [u, v] = [u, v].map(|vector| vector.map(i128::from));
        let (dual, primal) = bases(&[big(&u), big(&v)], m.into());
        let dual = Minimiser::new(&dual);
        let product = |a: [i128; 4], b: [i128; 4]| (0..4).map(|i| a[i] * b[i]).sum::<i128>();

        // Minkowski's theorem puts both minima within (4! m²)^¼ < 11.
        let vectors: Vec<_> =
            cube(10).filter(|&h| product(h, u) % m == 0 && product(h, v) % m == 0).collect();
        let found = dual.shortest(10_000);
        prop_assert!(found.proved && vectors.iter().any(|h| big(h) == found.vector));
        prop_assert_eq!(found.value, vectors.iter().map(|&h| product(h, h)).min().unwrap().into());
        let found = dual.least_taxicab(&taxicab, &[], 10_000);
        prop_assert!(found.proved);
        prop_assert_eq!(found.value, vectors.iter().map(|h| taxicab(&big(h))).min().unwrap());

        let points = (0..m * m).map(|n| [0, 1, 2, 3].map(|i| (n / m * u[i] + n % m * v[i]) % m));
        let nearest = points.map(|point| point.map(|x| x.min(m - x))).map(|x| product(x, x));
        let least = nearest.filter(|&length| length > 0).fold(m * m, i128::min);
        prop_assert_eq!(Minimiser::new(&primal).shortest(10_000).value, least.into());
    }
}

#[test]
fn lengths_that_round_to_the_same_float_are_told_apart() {
    // A nearly hexagonal lattice: the rows' difference is the shortest, by one part in 2⁹⁹.
    let x: i128 = 1 << 100;
    let y = (BigInt::from(x).pow(2) * 3u8).sqrt();
    let rows = vec![big(&[2 * x, 0]), vec![(x + 1).into(), y.clone()]];
    let found = Minimiser::from_rows(rows).shortest(100);
    assert!(found.proved);
    assert_eq!(found.vector, [(x - 1).into(), -y]);
}

#[test]
fn entries_of_the_greatest_size_are_reduced() {
    // The dual of (1, 3, 9, …) holds (3, −1, 0, …) beside one vector nearly as long as the modulus.
    let modulus = (BigInt::from(1) << MAX_ENTRY_BITS) - 189;
    let powers: Vec<_> = (0..8).map(|i| BigInt::from(3).pow(i)).collect();
    let (dual, primal) = bases(std::slice::from_ref(&powers), modulus);
    let [dual, primal] = [dual, primal].map(|basis| Minimiser::new(&basis).shortest(1000));
    assert!(dual.proved && primal.proved);
    assert_eq!((dual.value, primal.vector), (10.into(), powers));
}

#[test]
fn a_walk_that_is_cut_short_or_badly_conditioned_proves_nothing() {
    let hexagonal = Minimiser::from_rows(vec![big(&[8, 0]), big(&[4, 7])]);
    assert!(hexagonal.shortest(100).proved);
    assert!(!hexagonal.shortest(1).proved);
    let unreduced = Minimiser::from_rows(vec![big(&[8, 0]), big(&[804, 7])]);
    assert!(!unreduced.shortest(100).proved);
}
