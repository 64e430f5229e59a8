//! How the time of a class group grows with the discriminant, for classbound and for gp.

use anyhow::{Result, ensure};
use classbound::{Field, Options};
use plotters::prelude::*;

use crate::gp::Gp;
use crate::groups::{orders, random};
use crate::sheet::{Sheet, duration, on_one_thread};

/// A curve ends with its first time above this.
const LONGEST_SECONDS: f64 = 2.0;
const OURS: RGBColor = RGBColor(31, 95, 139);
const THEIRS: RGBColor = RGBColor(200, 98, 27);

/// A name, a degree as [`random`] takes it, gp's function, the digits of the first field, and those that our curve must reach.
const FAMILIES: [(&str, i32, &str, u32, u32); 4] = [
    ("Imaginary quadratic fields", -2, "quadclassunit", 16, 0),
    ("Cubic fields", 3, "bnfinit", 16, 0),
    ("Fields of degree 8", 8, "bnfinit", 18, 70),
    ("Fields of degree 12", 12, "bnfinit", 22, 70),
];

/// Digits and seconds.
type Curve = Vec<(f64, f64)>;

fn plot(title: &str, curves: [(&str, &Curve, RGBColor); 2]) -> Result<String> {
    let points = || curves.iter().flat_map(|curve| curve.1);
    let (most_digits, most_seconds) =
        points().fold((20.0_f64, 10.0_f64), |most, point| (most.0.max(point.0), most.1.max(point.1)));

    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (560, 300)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(format!("{title}: the class group on one thread"), ("sans-serif", 18))
            .margin(10)
            .x_label_area_size(40)
            .y_label_area_size(56)
            .build_cartesian_2d(10.0..most_digits + 2.0, (5e-4..1.5 * most_seconds).log_scale())?;
        chart
            .configure_mesh()
            .label_style(("sans-serif", 15))
            .light_line_style(TRANSPARENT)
            .x_desc("Digits of the discriminant")
            .x_label_formatter(&|digits| format!("{digits:.0}"))
            .y_label_formatter(&|&seconds| duration(Some(seconds)).replace(".0", ""))
            .draw()?;
        for (name, curve, colour) in curves.into_iter().filter(|curve| !curve.1.is_empty()) {
            chart
                .draw_series(
                    LineSeries::new(curve.iter().copied(), colour.filled().stroke_width(2)).point_size(3),
                )?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerRight)
            .label_font(("sans-serif", 15))
            .draw()?;
        area.present()?;
    }
    Ok(svg)
}

pub fn run(sheet: &Sheet, gp: &Gp) -> Result<()> {
    for (title, degree, function, first, least_last) in FAMILIES {
        sheet.heading(
            &format!("{title}: classgroup on one thread, against {function}"),
            &["Digits", "classbound", "gp"],
        );
        let (mut ours, mut theirs) = (Curve::new(), Curve::new());
        let goes_on =
            |curve: &Curve| curve.last().is_none_or(|point| point.1 < LONGEST_SECONDS && !sheet.quick);

        for digits in (first..).step_by(4) {
            if !goes_on(&ours) && (digits > least_last || sheet.quick) {
                break;
            }
            let (_, text) = random((degree, digits));
            let (seconds, report) =
                on_one_thread(|| sheet.time(|| Ok(Field::parse(&text)?.class_group(&Options::new())?)))?;
            ours.push((digits.into(), seconds));

            let argument = if degree == -2 { report.discriminant.to_string() } else { text };
            let peer =
                if goes_on(&theirs) { gp.time("", &format!("{function}({argument}).cyc"))? } else { None };
            if let Some((seconds, group)) = &peer {
                ensure!(*group == orders(&report)?, "gp finds the group {group} for {argument}");
                theirs.push((digits.into(), *seconds));
            }
            sheet.row(&digits.to_string(), &[duration(Some(seconds)), duration(peer.map(|peer| peer.0))]);
        }
        sheet.plot(plot(
            title,
            [("classbound", &ours, OURS), (&format!("gp's {function}"), &theirs, THEIRS)],
        )?);
    }
    Ok(())
}
