//! A program written against the release that brought class groups. It is frozen: when it stops compiling, mend the crates.

use classbound::{
    Certificate, ClassGroup, ErrorKind, Field, FieldOptions, IdealPower, Integer, Method, Options, Part,
    Phase, Share,
};

#[test]
fn class_groups() {
    let field = Field::parse_watched("x^2 + 3299", &FieldOptions::new(), &Options::new()).unwrap();
    let report = field.class_group(&Options::new().unconditional(true)).unwrap();
    let ClassGroup { class_number, cyclic_orders, start, cyclic_generators, .. } =
        report.bound.class_group.clone().unwrap();
    assert_eq!((class_number, cyclic_orders), (Integer::from(27), vec![9.into(), 3.into()]));
    assert!(start >= report.bound.value && report.notes.is_empty() && !report.bound.assumes_grh());

    let products: Vec<Vec<IdealPower>> = cyclic_generators.unwrap();
    assert!(
        products
            .iter()
            .flatten()
            .all(|IdealPower { ideal, exponent, .. }| ideal.prime() > 1 && *exponent != 0.into())
    );
    assert!(
        Method::Least.can_be_unconditional()
            && Method::Zimmert.can_be_unconditional()
            && !Method::Bdf.can_be_unconditional()
    );
    assert_ne!(Phase::Descent.label(), Phase::Relations.label());
}

#[test]
fn work_in_parts() {
    let (field, directory) = (Field::parse("x^3 - 20011").unwrap(), tempfile::tempdir().unwrap());
    let options = Options::new().unconditional(true).work(directory.path());
    let Share { ranges, proved, recorded, .. } =
        field.work_on_part(Part::new(1, 1).unwrap(), &options).unwrap();
    assert!(ranges > 0 && proved == ranges && recorded == 0);
    assert_eq!("3/2".parse::<Part>().unwrap_err().kind(), ErrorKind::Argument);

    let certificate =
        Certificate::from_json(&field.class_group(&options).unwrap().certificate().to_json()).unwrap();
    assert_eq!(certificate.work_on_part("1/1".parse().unwrap(), &options).unwrap().proved, 0);
    assert_eq!(certificate.verify_with(&options).unwrap().assumes, ["work files"]);
}
