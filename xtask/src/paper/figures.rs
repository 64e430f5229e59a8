//! The paper's Figures 1 to 4, and a fifth that compares the methods.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

use super::families::{FAMILIES, Row};

const FONT: &str = "sans-serif";
/// Okabe and Ito's colours.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(60, 60, 60)];

type Quantity = fn(&Row) -> f64;

struct Figure {
    title: &'static str,
    range: Range<f64>,
    /// With several, a colour stands for a quantity; with one, for a family.
    quantities: &'static [(&'static str, Quantity)],
    limit: Option<f64>,
}

fn over_log_squared(bound: u64, row: &Row) -> f64 {
    bound as f64 / row.log_discriminant.powi(2)
}

const FIGURES: [Figure; 5] = [
    Figure {
        title: "(t2plus / bdf) · (log log Δ)²",
        range: 0.0..35.0,
        quantities: &[("value", |row| {
            row.t2plus as f64 / row.bdf as f64 * row.log_discriminant.ln().powi(2)
        })],
        limit: None,
    },
    Figure {
        title: "t2plus / log² Δ",
        range: 0.0..1.0,
        quantities: &[("value", |row| over_log_squared(row.t2plus, row))],
        limit: Some(0.863),
    },
    Figure {
        title: "t2plus / t2",
        range: 0.7..1.0,
        quantities: &[("value", |row| row.t2plus as f64 / row.t2 as f64)],
        limit: Some(0.863),
    },
    Figure {
        title: "c = x / t2plus",
        range: 1.2..1.8,
        quantities: &[("value", |row| row.x as f64 / row.t2plus as f64)],
        limit: Some(1.37),
    },
    Figure {
        title: "Each bound over log² Δ, for the three families",
        range: 0.25..10.0,
        quantities: &[
            ("t2plus", |row| over_log_squared(row.t2plus, row)),
            ("optimised", |row| over_log_squared(row.optimised, row)),
            ("t2", |row| over_log_squared(row.t2, row)),
            ("bdf", |row| over_log_squared(row.bdf, row)),
        ],
        limit: None,
    },
];

fn abscissa(row: &Row) -> f64 {
    row.log_discriminant / f64::from(row.degree)
}

pub fn draw(rows: &[Row], reach: f64, directory: &Path) -> Result<()> {
    for (number, figure) in (1..).zip(&FIGURES) {
        let names: Vec<&str> = figure.quantities.iter().map(|quantity| quantity.0).collect();
        let mut data = format!("family,k,log_discriminant_over_degree,{}\n", names.join(","));
        for row in rows {
            let values: Vec<String> =
                figure.quantities.iter().map(|quantity| format!("{:.5}", quantity.1(row))).collect();
            writeln!(data, "{},{},{:.3},{}", row.family, row.k, abscissa(row), values.join(","))?;
        }
        std::fs::write(directory.join(format!("figure-{number}.csv")), data)?;
        plot(figure, number, rows, reach, &directory.join(format!("figure-{number}.svg")))?;
    }
    Ok(())
}

fn plot(figure: &Figure, number: u32, rows: &[Row], reach: f64, path: &Path) -> Result<()> {
    let page = SVGBackend::new(path, (760, 460)).into_drawing_area();
    page.fill(&WHITE)?;
    // The fifth figure spans a factor of ten, so its scale is logarithmic.
    let is_comparison = figure.quantities.len() > 1;
    let scaled = |value: f64| if is_comparison { value.max(1e-3).log2() } else { value };
    let range = scaled(figure.range.start)..scaled(figure.range.end);
    let mut chart = ChartBuilder::on(&page)
        .caption(format!("Figure {number}: {}", figure.title), (FONT, 21))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(48)
        .build_cartesian_2d(0.0..reach * 1.01, range.clone())?;
    let label = |y: &f64| format!("{}", (if is_comparison { y.exp2() } else { *y } * 100.0).round() / 100.0);
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(BLACK.mix(0.08)).label_style((FONT, 16)).x_desc("(log Δ) / n");
    mesh.x_label_formatter(&|x| format!("{x:.0}"))
        .y_label_formatter(&label)
        .y_labels(if is_comparison { 6 } else { 10 })
        .draw()?;
    for (index, (family, _)) in FAMILIES.into_iter().enumerate() {
        for (place, (name, quantity)) in figure.quantities.iter().enumerate() {
            let points = rows
                .iter()
                .filter(|row| row.family == family)
                .map(|row| (abscissa(row), scaled(quantity(row))));
            let pen = COLOURS[if is_comparison { place } else { index }].stroke_width(2);
            let series = chart.draw_series(LineSeries::new(
                points.filter(|(x, y)| *x <= reach * 1.01 && range.contains(y)),
                pen,
            ))?;
            if !is_comparison || index == 0 {
                series
                    .label(if is_comparison { name } else { family })
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], pen));
            }
        }
    }
    if let Some(limit) = figure.limit {
        let series =
            chart.draw_series(DashedLineSeries::new([(0.0, limit), (reach, limit)], 6, 5, BLACK.into()))?;
        series.label(limit.to_string()).legend(|(x, y)| PathElement::new([(x + 6, y), (x + 14, y)], BLACK));
    }
    let position = if is_comparison {
        SeriesLabelPosition::Coordinate(560, 95)
    } else {
        SeriesLabelPosition::LowerRight
    };
    chart
        .configure_series_labels()
        .position(position)
        .label_font((FONT, 16))
        .background_style(WHITE.mix(0.85))
        .draw()?;
    Ok(page.present()?)
}
