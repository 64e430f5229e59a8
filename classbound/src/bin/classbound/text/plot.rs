//! The picture of `compare --plot`: the witnesses, and the bounds side by side.

use classbound::{Bound, Error, ErrorKind, Method, Report};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::cuts::{by_terms, short_number};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

const FONT: &str = "sans-serif";

/// Okabe and Ito's colours, which stay apart under colour blindness.
fn colour(method: Method) -> RGBColor {
    match method {
        Method::Optimised => RGBColor(213, 94, 0),
        Method::T2Plus => RGBColor(0, 114, 178),
        Method::T2 => RGBColor(86, 180, 233),
        Method::T1 => RGBColor(0, 158, 115),
        Method::Bdf => RGBColor(60, 60, 60),
        _ => RGBColor(170, 170, 170),
    }
}

pub fn svg(rows: &[(Method, Result<Report, Error>)]) -> Result<String, Error> {
    let reports: Vec<(Method, &Report)> =
        rows.iter().filter_map(|(method, result)| Some((*method, result.as_ref().ok()?))).collect();
    let bounds: Vec<(Method, &Bound)> =
        reports.iter().map(|(method, report)| (*method, &report.bound)).collect();
    let title = reports.first().map_or(String::new(), |(_, report)| by_terms(&report.polynomial, 80));
    let mut text = String::new();
    let mut draw = || -> Drawn {
        let page = SVGBackend::with_string(&mut text, (1100, 500)).into_drawing_area();
        page.fill(&WHITE)?;
        let (left, right) = page.margin(12, 0, 0, 0).titled(&title, (FONT, 22))?.split_horizontally(700);
        witnesses(&left, &bounds)?;
        bars(&right, &bounds)?;
        page.present()
    };
    draw().map_err(|error| Error::new(ErrorKind::Internal, format!("cannot draw the plot: {error}")))?;
    Ok(text)
}

fn witnesses(area: &Area<'_>, bounds: &[(Method, &Bound)]) -> Drawn {
    let end = |bound: &Bound| (bound.support_end.unwrap_or(2) as f64).ln();
    let curve = |bound: &Bound| -> Vec<(f64, f64)> {
        (0..=400)
            .map(|k| end(bound) * f64::from(k) / 400.0)
            .filter_map(|u| Some((u, bound.witness_at(u)?)))
            .collect()
    };
    let widest = bounds.iter().map(|(_, bound)| end(bound)).fold(0.0, f64::max);
    let lowest = bounds.iter().flat_map(|(_, bound)| curve(bound)).map(|point| point.1).fold(0.0, f64::min);
    let mut chart = ChartBuilder::on(area)
        .caption("Witnesses, with a mark at each bound T", (FONT, 17))
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(56)
        .build_cartesian_2d(0.0..widest * 1.02, lowest - 0.05..1.02)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.08))
        .label_style((FONT, 15))
        .x_desc("u = log(norm)")
        .y_desc("F(u) / F(0)")
        .draw()?;
    for &(method, bound) in bounds.iter().filter(|(_, bound)| bound.assumes_grh()) {
        let (pen, at) = (colour(method).stroke_width(2), bound.value.ln());
        let series = chart.draw_series(LineSeries::new(curve(bound), pen))?;
        series
            .label(format!("{method}, T = {}", bound.value))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], pen));
        let height = bound.witness_at(at).unwrap_or(0.0);
        chart.draw_series(DashedLineSeries::new(
            [(at, height), (at, height + 0.3)],
            4,
            4,
            colour(method).into(),
        ))?;
        chart.draw_series([Circle::new((at, height), 4, colour(method).filled())])?;
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperRight)
        .label_font((FONT, 15))
        .background_style(WHITE.mix(0.85))
        .draw()
}

fn bars(area: &Area<'_>, bounds: &[(Method, &Bound)]) -> Drawn {
    let area = area.margin(14, 40, 0, 10).titled("Bounds", (FONT, 17))?;
    let size = |bound: &Bound| bound.value.ln().exp();
    let longest = bounds
        .iter()
        .filter(|(_, bound)| bound.assumes_grh())
        .map(|(_, bound)| size(bound))
        .fold(1.0, f64::max);
    for (&(method, bound), y) in bounds.iter().zip((36..).step_by(52)) {
        let label = |text: String, x: i32, side: HPos| {
            Text::new(text, (x, y), TextStyle::from((FONT, 15)).pos(Pos::new(side, VPos::Center)))
        };
        // Minkowski's bound is usually far off the scale, and then ends in a point.
        let (share, cut) = ((size(bound) / longest).min(1.1), size(bound) > 1.1 * longest);
        let end = 91 + (share * 180.0) as i32;
        let outline =
            [(90, y - 16), (end, y - 16), (if cut { end + 14 } else { end }, y), (end, y + 16), (90, y + 16)];
        area.draw(&Polygon::new(outline, colour(method).filled()))?;
        area.draw(&label(method.to_string(), 82, HPos::Right))?;
        area.draw(&label(short_number(&bound.value), end + if cut { 20 } else { 6 }, HPos::Left))?;
    }
    Ok(())
}
