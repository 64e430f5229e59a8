//! The manual as linked pages: the README, and every file that its links lead to. A link that leads nowhere fails the build.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

use crate::shell::root;

const FRONT: &str = "README.md";
const TEMPLATE: &str = include_str!("manual.html");

/// Where a file of the project stands in the manual. A browser should show source code, and not run it.
fn published(file: &str) -> String {
    match file.strip_suffix(".md") {
        _ if file == FRONT => "index.html".into(),
        Some(stem) => format!("{stem}.html"),
        None if file.ends_with(".svg") => file.into(),
        None => format!("{file}.txt"),
    }
}

/// The file that a link on a page names.
fn resolved(page: &str, link: &str) -> String {
    if link.is_empty() {
        return page.into();
    }
    let mut steps: Vec<&str> = page.split('/').collect();
    steps.pop();
    for step in link.split('/') {
        if step == ".." {
            steps.pop();
        } else {
            steps.push(step);
        }
    }
    steps.join("/")
}

/// The words of the heading whose events begin here.
fn heading(events: &[Event<'_>]) -> String {
    let inside = events.iter().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
    inside
        .filter_map(
            |event| if let Event::Text(text) | Event::Code(text) = event { Some(&**text) } else { None },
        )
        .collect()
}

/// As the usual hosts of Markdown make it, so that one link serves both.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&letter| letter.is_alphanumeric() || " -_".contains(letter));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[derive(Default)]
struct Manual {
    /// Files that some link leads to, and that are still to be written.
    open: Vec<String>,
    anchors: BTreeSet<String>,
    /// Each anchor that a link names, with the page of the link.
    wanted: Vec<(String, String)>,
}

impl Manual {
    /// The address of a link's target, from the top of the manual.
    fn follow(&mut self, page: &str, link: &str) -> String {
        let (path, fragment) = link.split_at(link.find('#').unwrap_or(link.len()));
        let file = resolved(page, path);
        if !fragment.is_empty() {
            self.wanted.push((format!("{file}{fragment}"), page.into()));
        }
        let address = published(&file) + fragment;
        self.open.push(file);
        address
    }

    fn render(&mut self, page: &str, markdown: &str) -> String {
        let top = "../".repeat(page.matches('/').count());
        let mut events: Vec<Event<'_>> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
        let mut title = String::new();
        html::push_html(&mut title, [Event::Text(heading(&events).into())].into_iter());

        for place in 0..events.len() {
            let (so_far, later) = events.split_at_mut(place + 1);
            match &mut so_far[place] {
                Event::Start(Tag::Heading { id, .. }) => {
                    let name = anchor(&heading(later));
                    self.anchors.insert(format!("{page}#{name}"));
                    *id = Some(name.into());
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                    if !dest_url.contains("://") =>
                {
                    *dest_url = format!("{top}{}", self.follow(page, dest_url)).into();
                }
                _ => {}
            }
        }

        let mut body = String::new();
        html::push_html(&mut body, events.into_iter());
        TEMPLATE.replace("{top}", &top).replace("{title}", &title).replace("{body}", &body)
    }
}

pub fn write(directory: &Path) -> Result<()> {
    let (mut manual, mut done) = (Manual { open: vec![FRONT.into()], ..Manual::default() }, BTreeSet::new());
    while let Some(file) = manual.open.pop() {
        if !done.insert(file.clone()) {
            continue;
        }
        let text = std::fs::read_to_string(root().join(&file))
            .with_context(|| format!("the manual links to {file}"))?;
        let path = directory.join(published(&file));
        std::fs::create_dir_all(path.with_file_name(""))?;
        std::fs::write(path, if file.ends_with(".md") { manual.render(&file, &text) } else { text })?;
    }
    for (target, page) in &manual.wanted {
        ensure!(manual.anchors.contains(target), "{page} links to {target}, which is no heading");
    }
    Ok(())
}

#[test]
fn every_page_is_reached_and_every_link_leads_somewhere() {
    let directory = tempfile::tempdir().unwrap();
    write(directory.path()).unwrap();
    for folder in ["docs", "docs/proofs"] {
        for entry in std::fs::read_dir(root().join(folder)).unwrap() {
            let file = format!("{folder}/{}", entry.unwrap().file_name().display());
            assert!(!file.ends_with(".md") || directory.path().join(published(&file)).exists(), "{file}");
        }
    }
}
