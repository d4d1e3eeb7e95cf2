//! A figure on the page: drawn on canvas, read on hover, listed as a table, and exported.

mod canvas;
mod pointer;
mod sketch;

use std::{
    cell::RefCell,
    collections::HashMap,
    rc::{Rc, Weak},
};

use js_sys::{Array, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::ResizeObserver;

use self::sketch::Sketch;
use super::{kit::*, state::host};
use crate::{
    Region,
    plot::{Figure, Frame, Paper, Theme, Zoom, ascii_grid},
};

/// A card with the figure that `make` describes, drawn again whenever something that it reads changes.
pub fn figure<F: Figure + 'static>(title: &str, make: impl Fn() -> F + 'static) -> Plot {
    Plot::new(title, Box::new(move || Rc::new(make())))
}

/// A map on which the user can draw a polygon, after pressing a button with the text `invitation`.
pub fn drawable_map(
    title: &str,
    make: impl Fn() -> Map + 'static,
    invitation: &'static str,
    drawn: impl Fn(Region) + 'static,
) -> Plot {
    Plot { sketch: Some(Sketch::new(invitation, Rc::new(drawn))), ..figure(title, make) }
}

/// A figure's card. It can stand wherever a `View` can.
pub struct Plot {
    sheet: Sheet,
    sketch: Option<Sketch>,
    above: View,
    below: View,
}

/// What is drawn, and how.
#[derive(Clone, Copy)]
struct Sheet {
    title: Signal<String>,
    figure: ReadSignal<Rc<dyn Figure>>,
    width: Signal<f64>,
    zoom: Signal<Zoom>,
    /// The axes of the last drawing.
    frame: Signal<Option<Frame>>,
}

/// Each new result builds its figures anew. This lets them start as their namesakes ended, without a jump.
#[derive(Default, Clone)]
struct Memory {
    width: f64,
    zoom: Zoom,
    data: Weak<Data>,
}

thread_local! {
    static MEMORY: RefCell<HashMap<String, Memory>> = RefCell::default();
}

impl Plot {
    fn new(title: &str, make: Box<dyn Fn() -> Rc<dyn Figure>>) -> Self {
        let last = MEMORY.with_borrow(|memory| memory.get(title).cloned()).unwrap_or_default();
        let sheet = Sheet {
            title: create_signal(title.to_owned()),
            figure: create_memo(make),
            width: create_signal(last.width),
            zoom: create_signal(last.zoom),
            frame: create_signal(None),
        };
        let mut zoomed_on = last.data;
        create_effect(move || {
            let data = Rc::downgrade(&data());
            if !std::mem::replace(&mut zoomed_on, data.clone()).ptr_eq(&data) {
                sheet.zoom.set(Zoom::default());
            }
            let now = Memory { width: sheet.width.get(), zoom: sheet.zoom.get(), data };
            MEMORY.with_borrow_mut(|memory| memory.insert(sheet.title.get_clone(), now));
        });
        Self { sheet, sketch: None, above: View::new(), below: View::new() }
    }

    /// Puts something between the title and the figure, such as a choice of what it shows.
    pub fn above(self, contents: impl Into<View>) -> Self {
        Self { above: contents.into(), ..self }
    }

    /// Says under the figure how to read it.
    pub fn caption(self, text: &str) -> Self {
        self.below(hint(text))
    }

    pub fn below(self, contents: impl Into<View>) -> Self {
        Self { below: (self.below, contents.into()).into(), ..self }
    }
}

impl From<Plot> for View {
    fn from(Plot { sheet, sketch, above, below }: Plot) -> Self {
        let (title, listed) = (sheet.title.get_clone_untracked(), create_signal(false));
        let name = title.clone();
        let numbers = move || listed.get().then(|| bare_table(&name, &sheet.figure.get_clone().table()));
        let contents =
            (above, sheet.ruler(), sheet.drawing(sketch), sketch.map(Sketch::controls), below, numbers);
        card_with_tools(&title, sheet.tools(listed), contents)
    }
}

impl Sheet {
    fn is_map(self) -> bool {
        self.figure.with(|figure| figure.as_map().is_some())
    }

    /// An empty element that measures the room. Watching the drawing itself would loop, as its height follows.
    fn ruler(self) -> View {
        let measure = Closure::<dyn Fn(Array)>::new(move |entries: Array| {
            let box_of =
                |entry: JsValue| Reflect::get(&Reflect::get(&entry, &"contentRect".into())?, &"width".into());
            let width = box_of(entries.get(0)).ok().and_then(|width| width.as_f64()).unwrap_or(0.0).floor();
            if width > 0.0 && width != self.width.get_untracked() {
                self.width.set(width);
            }
        });
        let (node, observer) =
            (create_node_ref(), ResizeObserver::new(measure.as_ref().unchecked_ref()).unwrap_throw());
        let ruler = h::div().class("ruler").r#ref(node).into();
        observer.observe(node.get().unchecked_ref());
        on_cleanup(move || {
            observer.disconnect();
            drop(measure);
        });
        ruler
    }

    fn drawing(self, sketch: Option<Sketch>) -> View {
        let node = create_node_ref();
        // The report's writer takes each figure from its element, whether or not that is in sight.
        let for_report = Closure::<dyn Fn() -> String>::new(move || self.svg(None));
        let canvas = h::canvas()
            .r#ref(node)
            .attr("role", "img")
            .attr(
                "aria-label",
                format!("{}. Its Table button lists the numbers.", self.title.get_clone_untracked()),
            )
            .prop("toSvg", for_report.as_ref().clone());
        on_cleanup(move || drop(for_report));
        create_effect(move || {
            let (figure, width) = (self.figure.get_clone(), self.width.get());
            let theme = if app().dark.get() { Theme::Dark } else { Theme::Light };
            if width > 0.0 {
                // Plotters takes whole pixels, so even a coarse screen gets two to the point.
                let density = window().device_pixel_ratio().clamp(2.0, 3.0);
                let size = [width, figure.height(width).round()];
                let paper = Paper { size, theme, density, title: None, zoom: self.zoom.get(), vector: false };
                self.frame.set(Some(canvas::paint(node.get().unchecked_ref(), &*figure, &paper)));
            }
        });
        pointer::surface(self, sketch, canvas.into())
    }

    fn print(self, title: Option<&str>) -> Paper<'_> {
        let width = self.width.get().max(560.0);
        let height = self.figure.with(|figure| figure.height(width)).round() + title.map_or(0.0, |_| 32.0);
        Paper { title, zoom: self.zoom.get(), ..Paper::print([width, height]) }
    }

    fn svg(self, title: Option<&str>) -> String {
        let scene = self.figure.get_clone().draw(&self.print(title));
        scene.svg(
            scene
                .picture
                .as_ref()
                .and_then(|picture| canvas::of_picture(picture).to_data_url().ok())
                .as_deref(),
        )
    }

    fn tools(self, listed: Signal<bool>) -> View {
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
            export("CSV", |sheet, title| download(title, "csv", &sheet.figure.get_clone().table().csv()));
        let svg = export("SVG", |sheet, title| download(title, "svg", &sheet.svg(Some(title))));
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
            move || raster(self).iter().for_each(|raster| download(&title(), "asc", &ascii_grid(raster)));
        let grid = move || {
            has_raster.get().then(|| tool("Grid", format!("Grid (ESRI ASCII) of {}", title()), save_grid))
        };
        (list, csv, grid, png, svg).into()
    }
}
