//! A program written against the first release. It is frozen: when it stops compiling, mend the crates.

use std::ops::ControlFlow;

#[test]
fn core() {
    use classbound_core::closed_forms::{
        alpha, beta, one_sided_i, one_sided_j, paper_f, paper_i, paper_j, triangle_integrals,
    };
    use classbound_core::inequalities::{Hypothesis, Trial, asymptotic_factor, largest_ratio};
    use classbound_core::theorems::Theorem;
    use classbound_core::{
        Ball, Double, Float, Invariants, Logs, MAX_STEP, MAX_STEPS, Real, Steps, StepsError, Subgroup, Sum,
        Witness, constants, cos, dilog, log_of_limbs, ti2,
    };
    let forms: [fn(f64) -> f64; 6] = [alpha, beta, one_sided_i, one_sided_j, paper_i, paper_j];
    assert!(forms.iter().all(|form| form(9.0).is_finite()) && paper_f(2.0, 2.0) == 0.0);
    assert!(triangle_integrals(1.0).0 > 0.0 && dilog(0.5) > ti2(0.5) && cos(0.0) == 1.0);
    let all = [
        constants::PI,
        constants::LN_2,
        constants::CATALAN,
        constants::GAMMA_PLUS_LN_2PI,
        constants::GAMMA_PLUS_LN_8PI,
    ];
    assert!(all.iter().all(|&value| Double::new(value.high(), value.low()) == value));
    let ball = Ball::<Double>::new(2.0.into(), 0.0).sqrt().ln().convert::<f64>();
    assert!(
        ball.is_positive()
            && !ball.is_negative()
            && ball.lower() < ball.upper()
            && ball.radius() < ball.midpoint()
    );
    let mut sum = Sum::<f64>::default();
    sum.add(Logs::default().of(1 << 20));
    assert!((sum.value() - sum.enclosure().approx()).abs() < 1e3 * <f64 as Float>::EPSILON);

    let field: Invariants = Invariants::new(2, 0, log_of_limbs(&[1 << 60])).unwrap();
    assert_eq!((field.degree(), field.real_places(), field.complex_places()), (2, 0, 1));
    assert!(field.log_minkowski().upper() < field.log_discriminant().lower());
    let theorem: Theorem = Theorem::strongest(&field, Subgroup::ClassGroup);
    assert!(theorem.applies(&field) && theorem.number() == Some(1) && theorem.factor(2).is_positive());
    assert!(
        theorem.bound(&field) < Theorem::Earlier.bound(&field)
            && Theorem::Bach.exceptional_range(2).is_none()
    );
    let trial: Result<Trial, Hypothesis> =
        Trial::new(&field, Subgroup::Squares, 5000.0, largest_ratio(Subgroup::Squares));
    assert!(trial.is_ok() && asymptotic_factor(1.1, 2, Subgroup::ClassGroup) > 0.0);
    let steps: Result<Steps<'_>, StepsError> = Steps::new(&[1, 2]);
    let witness = Witness::Steps { support_end: 9, steps: steps.unwrap() };
    assert!(witness.support_end() == 9 && witness.archimedean_term::<f64>(&field).is_positive());
    assert_eq!(
        (MAX_STEP, MAX_STEPS, Subgroup::Squares.kappa(), Subgroup::Squares.name()),
        (1 << 53, 1 << 15, 0.5, "squares")
    );
}

#[test]
fn sieve_and_algo() {
    use classbound_algo::{
        Apriori, Candidate, Error, MAX_EFFORT, Proof, Search, apriori, bdf, criterion, expected_reach, prove,
        t2, t2plus, verify, verify_minkowski, window_end,
    };
    use classbound_core::{Subgroup, Witness};
    use classbound_sieve::{
        Ideals, MAX_NORM, NormSource, Primes, QuadraticNorms, SMALL_PRIME_LIMIT, integer_root, is_prime,
        pieces, prime_powers, primes_between, propositions, small_primes,
    };
    struct Own<'a>(QuadraticNorms<'a>);
    impl NormSource for Own<'_> {
        type Error = ();
        fn prepare(&mut self, _: u64) -> Result<(), ()> {
            Ok(())
        }
        fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
            self.0.between(after, through).map(|ideals| Ideals::new(ideals.norm, ideals.count))
        }
    }
    assert!(Primes::between(0, 99).eq(primes_between(0, 99)) && is_prime(small_primes()[9]));
    assert_eq!(
        (prime_powers(0, 9).count(), pieces(0, 9).count(), integer_root(SMALL_PRIME_LIMIT, 5)),
        (7, 1, 16)
    );
    assert!(propositions::most_ideals_of_one_norm(6, 2) == 3 && propositions::plain_d(1.1).is_positive());

    let norms = QuadraticNorms::new(&[100_003], true).unwrap();
    let (field, mut source, whole) = (norms.invariants(), Own(norms), Subgroup::ClassGroup);
    let Candidate { bound, support_end, .. } = t2plus(&field, &mut source, whole).unwrap();
    let witness = Witness::Paper { support_end };
    assert_eq!((bound, verify(&field, &mut source, whole, bound, witness)), (71, Ok(())));
    assert_eq!(verify(&field, &mut source, whole, 2, witness), Err(Error::NotProved));
    assert!(criterion::<f64, _>(&field, &mut source, whole, bound, witness).unwrap().is_negative());
    assert!(
        bdf(&field, &mut source).is_ok()
            && window_end(&field, whole, t2(&field, &mut source).unwrap().bound) > 71
    );
    for search in [Search::Bdf, Search::T2, Search::T1, Search::T2Plus, Search::Optimised(MAX_EFFORT / 4)] {
        let Proof { bound, steps, .. } = prove(&field, &mut source, search, whole).unwrap();
        assert!(
            source.count_up_to(bound) > 0 && steps.is_none() == matches!(search, Search::T2 | Search::T2Plus)
        );
        assert!(expected_reach(&field, search, whole) < MAX_NORM as f64);
    }
    let Apriori { bound, theorem_bound, .. } = apriori(&field, whole).unwrap();
    assert!(bound <= theorem_bound && verify_minkowski(&field, 201));
}

#[test]
fn field() -> Result<(), classbound_field::Error> {
    use classbound_field::{
        Entries, Entry, Error, ErrorKind, Field, IdealType, Kernel, MAX_DEGREE, MAX_TEXT_BYTES, NormTable,
        Parsed, Polynomial, PrimeIdeal, RootCounter, Settings, is_probable_prime, parse, parse_integer,
        prime_ideals,
    };
    use classbound_sieve::NormSource;
    let parsed: Parsed = parse("x^3 - x^2 - 2*x - 8")?;
    assert_eq!(Polynomial::new(parsed.polynomial.coefficients().to_vec())?, parsed.polynomial);
    let mut settings = Settings::default();
    (settings.primes, settings.hints, settings.assume_irreducible) =
        (vec![503_u32.into()], vec![6_u8.into()], false);
    assert!(is_probable_prime(&settings.primes[0]));
    let field = Field::new(Parsed::from(parsed.polynomial), &settings)?;
    assert_eq!(
        (field.discriminant(), field.signature(), field.polynomial().degree()),
        (parse_integer("-503")?, (1, 1), 3)
    );
    assert!(field.unfactored().is_empty() && field.beside_tests(|| field.factors().is_empty()));
    let IdealType { residue_degree, ramification, .. } = field.ideals_above(2, 3)?[2];
    let ideal: PrimeIdeal = prime_ideals(&field, 5)?.remove(0);
    assert_eq!(
        (residue_degree, ramification, ideal.prime(), ideal.norm(), ideal.residue_degree()),
        (1, 1, 5, 5, 1)
    );
    assert_eq!(ideal.element("t"), "t - 1");
    for mut table in [NormTable::new(&field), NormTable::with_kernel(&field, Kernel::portable())] {
        table.watch(|reached: u64| reached < 1000);
        table.prepare(5)?;
        assert!(table.count_up_to(5) == 4 && field.refined(&table.special_primes())?.is_none());
        assert_eq!(table.prepare(5000).unwrap_err().kind(), ErrorKind::Cancelled);
    }
    for make in [RootCounter::new, RootCounter::general] {
        assert_eq!(make(field.polynomial(), Kernel::fastest()).count(&[5, 5], &[5, 25]), [1, 3]);
    }
    let Entry { line, label, text, .. } = Entries::new(&b"label,polynomial\nA,x^2 + 5"[..]).next().unwrap();
    assert_eq!((line, label.as_deref(), text?.as_str()), (2, Some("A"), "x^2 + 5"));
    assert_eq!((MAX_DEGREE, MAX_TEXT_BYTES, RootCounter::SUSPECT), (4096, 16 << 20, u16::MAX));
    assert_eq!(Error::new(ErrorKind::NotAField, "why").kind().name(), "not_a_field");
    Ok(())
}

#[test]
fn facade() -> Result<(), classbound::Error> {
    use classbound::{
        Apriori, Bound, Certificate, Entries, Field, FieldOptions, Generators, Integer, Method, Options,
        Progress, Report, Size, Subgroup, apriori, bound_from_splitting,
    };
    fn shared<T: Send + Sync + Clone + std::fmt::Debug>(value: T) -> T {
        value
    }
    let known = FieldOptions::new()
        .primes([Integer::from(1_000_003)])
        .hints(["2^3".parse()?])
        .assume_irreducible(false);
    let field = shared(Field::from_coefficients([1_000_003, 0, 1], &shared(known.clone()))?);
    assert_eq!(
        Field::parse_with(&field.polynomial(), &known)?.discriminant(),
        "x^2 + 1000003".parse::<Field>()?.discriminant()
    );
    assert!(field.discriminant_exact() && (field.degree(), field.signature()) == (2, (0, 1)));
    let watcher = |Progress { reached, expected, .. }| {
        if reached <= expected && expected < 100_000 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let options =
        Options::default().subgroup(Subgroup::ClassGroup).effort(Options::MAX_EFFORT / 4).watch(&watcher);
    assert!(field.compare(Method::ALL, &options)?.iter().all(Result::is_ok));
    assert!(Method::ALL.iter().all(|method| method.name().parse() == Ok(*method)));
    assert_eq!([Method::Best, Method::T2Plus, Method::Minkowski].map(|method| method as u8), [0, 2, 6]);

    let report: Report = shared(field.bound(&shared(options).method(Method::T2Plus))?);
    let Bound { method, value, ideals, support_end, subgroup, .. } = report.bound.clone();
    assert!(
        method == Method::T2Plus
            && subgroup == Subgroup::ClassGroup
            && ideals < support_end
            && value.ln() > 0.0
    );
    assert!(
        report.bound.assumes_grh() && report.bound.witness_at(0.0) == Some(1.0) && report.assumes == ["GRH"]
    );
    assert!(report.unfactored.is_empty() && report.to_json().contains(&report.polynomial));
    let certificate = shared(Certificate::from_json(&report.certificate().to_json())?);
    assert_eq!((certificate.verify()?, certificate.verify_with(&options)?), (report.clone(), report.clone()));
    let generators: Generators<'_> = field.generators(&options)?;
    let ideals = generators.report().bound.ideals;
    assert_eq!(ideals, Some(generators.count() as u64));

    let Apriori { theorem_bound, bach_bound, vacuous, .. } =
        apriori(8, None, &Size::Log(1000.0), Subgroup::ClassGroup)?;
    assert_eq!((theorem_bound, bach_bound, vacuous), (3_937_500, 12_000_000, false));
    let count = |p: u64, f: u32| {
        Ok(u32::from(matches!((p % 4, f), (2, 1) | (3, 2))) + 2 * u32::from((p % 4, f) == (1, 1)))
    };
    assert_eq!(bound_from_splitting(2, 0, &(-4).into(), count, &options)?.value.to_u64(), Some(1));
    assert_eq!(Entries::new(&b"x\ny"[..]).count(), 2);
    Ok(())
}
