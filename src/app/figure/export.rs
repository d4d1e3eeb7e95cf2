//! A figure's tools: its table, and its CSV, grid, PNG and SVG files.

use super::{Sheet, canvas};
use crate::{
    app::{kit::*, state::host},
    plot::{Paper, ascii_grid},
};

impl Sheet {
    fn print(self, title: Option<&str>) -> Paper<'_> {
        let width = self.width.get().max(560.0);
        let height = self.figure.with(|figure| figure.height(width)).round() + title.map_or(0.0, |_| 32.0);
        Paper { title, zoom: self.zoom.get(), ..Paper::print([width, height]) }
    }

    pub(super) fn svg(self, title: Option<&str>) -> String {
        let scene = self.figure.get_clone().draw(&self.print(title));
        scene.svg(
            scene
                .picture
                .as_ref()
                .and_then(|picture| canvas::of_picture(picture).to_data_url().ok())
                .as_deref(),
        )
    }

    pub(super) fn tools(self, listed: Signal<bool>) -> View {
        let title = move || self.title.get_clone_untracked();
        let export = move |label: &'static str, save: fn(Self, &str)| {
            tool(label, format!("{label} of {}", title()), move || save(self, &title()))
        };
        let list = h::button()
            .attr("aria-label", format!("Table of {}", title()))
            .attr("aria-pressed", move || listed.get().to_string())
            .on(events::click, move |_| listed.set(!listed.get()))
            .children("Table");
        let csv =
            export("CSV", |sheet, title| download(title, "csv", sheet.figure.get_clone().table().csv()));
        let svg =
            export("SVG", |sheet, title| download(title, "svg", std::iter::once(sheet.svg(Some(title)))));
        let png = export("PNG", |sheet, title| {
            let picture = canvas::blank();
            canvas::paint(
                &picture,
                &*sheet.figure.get_clone(),
                &Paper { density: 3.0, vector: false, ..sheet.print(Some(title)) },
            );
            host().download(&format!("{title}.png"), &picture);
        });
        let raster = |sheet: Self| sheet.figure.with(|figure| figure.as_map()?.shown_raster().cloned());
        let has_raster = create_selector(move || raster(self).is_some());
        let save_grid =
            move || raster(self).into_iter().for_each(|raster| download(&title(), "asc", ascii_grid(raster)));
        let grid = move || {
            has_raster.get().then(|| tool("Grid", format!("Grid (ESRI ASCII) of {}", title()), save_grid))
        };
        (list, csv, grid, png, svg).into()
    }
}
