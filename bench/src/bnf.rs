//! The whole call inside gp, against gp's own.

use anyhow::{Result, ensure};

use crate::gp::Gp;
use crate::groups::fields;
use crate::sheet::{Sheet, duration};
use crate::units::far_ideals;

/// The mean is over the fields where bnfinit needs so many seconds.
const COUNTED_SECONDS: f64 = 3.0;
const MOST_EXTRA_SECONDS: f64 = 0.05;
const READ: &str = concat!("read(\"", env!("CARGO_MANIFEST_DIR"), "/../bindings/gp/classbound.gp\")");

/// The seconds of a constructor, and of `bnfisprincipal` on its result with the flags 0 and 4. Then the class group.
fn seconds(gp: &Gp, constructor: &str, text: &str, flag: &str) -> Result<Option<(Vec<f64>, String)>> {
    let principal = |flag: u8| format!("[bnfisprincipal(bnf, idealhnf(bnf, I[1], I[2]), {flag}) | I <- L]");
    let setup = format!("{READ}; {}", far_ideals(text));
    gp.times(
        &setup,
        &[&format!("bnf = {constructor}({text}{flag})"), &principal(0), &principal(4)],
        "bnf.cyc",
    )
}

pub fn against_bnfinit(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    let columns = [
        "Field",
        "classbound_bnfinit",
        "bnfinit(P, 1)",
        "Ratio",
        "Target",
        "Ratio of bnfisprincipal",
        "With flag 4",
        "Target",
    ];
    sheet.heading(
        "classbound_bnfinit against bnfinit(P, 1), inside gp and by the clock on the wall",
        &columns,
    );
    let sizes = [
        (2, 6),
        (3, 12),
        (8, 14),
        (16, 24),
        (-2, 28),
        (2, 29),
        (3, 31),
        (4, 33),
        (6, 36),
        (10, 42),
        (18, 52),
    ];
    let mut logs = Vec::new();
    for (name, text) in fields(sheet, &sizes, &["polcyclo(23)"]) {
        let ours = seconds(gp, "classbound_bnfinit", &text, "")?;
        let Some((ours, theirs)) = ours.zip(seconds(gp, "bnfinit", &text, ", 1")?) else { return Ok(()) };
        ensure!(ours.1 == theirs.1, "gp finds another class group for {text}");
        let (ours, theirs) = (ours.0, theirs.0);

        let ratio = theirs[0] / ours[0];
        logs.extend((theirs[0] >= COUNTED_SECONDS).then(|| ratio.ln()));
        let [plain, with_generator] = [1, 2].map(|place| theirs[place] / ours[place]);
        let cells = [
            duration(Some(ours[0])),
            duration(Some(theirs[0])),
            sheet.ratio(format!("bnfinit, {name}"), Some(ratio)),
            sheet.target(theirs[0] / (theirs[0] + MOST_EXTRA_SECONDS), Some(ratio)),
            sheet.ratio(format!("bnfisprincipal, {name}"), Some(plain)),
            sheet.ratio(format!("bnfisprincipal with a generator, {name}"), Some(with_generator)),
            sheet.target(0.5, Some(plain.min(with_generator))),
        ];
        sheet.row(&name, &cells);
    }
    let mean = (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
    let mut cells = vec![String::new(); columns.len() - 1];
    cells[2] = sheet.ratio("bnfinit".into(), mean);
    cells[3] = sheet.target(10.0, mean);
    sheet.row("**Geometric mean, where bnfinit needs 3 s**", &cells);
    Ok(())
}

pub fn against_ellrankinit(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    let columns = ["Curve", "classbound_ellrankinit", "Then ellrank", "ellrankinit", "Then ellrank", "Ratio"];
    sheet.heading("2-descent inside gp", &columns);
    for (name, cubic) in fields(sheet, &[(3, 39), (3, 41)], &[]) {
        let setup =
            format!("{READ}; f = {cubic}; E = ellinit([0, polcoef(f, 2), 0, polcoef(f, 1), polcoef(f, 0)])");
        let run =
            |init: &str| gp.times(&setup, &[&format!("R = {init}(E)"), "rank = ellrank(R)"], "rank[2 .. 3]");
        let Some((ours, theirs)) = run("classbound_ellrankinit")?.zip(run("ellrankinit")?) else {
            return Ok(());
        };
        ensure!(ours.1 == theirs.1, "gp bounds the rank otherwise for {cubic}");

        let ratio = theirs.0.iter().sum::<f64>() / ours.0.iter().sum::<f64>();
        let mut cells: Vec<String> =
            ours.0.iter().chain(&theirs.0).map(|&time| duration(Some(time))).collect();
        cells.push(sheet.ratio(format!("ellrank, {name}"), Some(ratio)));
        sheet.row(&format!("y² = f(x), {name}"), &cells);
    }
    Ok(())
}
