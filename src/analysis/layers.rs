//! Points, window and covariates as requests carry them, and the checks that make a pattern of them.

use serde::{Deserialize, Serialize};

use crate::{
    geometry::{Pattern, Point, Rect, Window},
    model::Covariates,
    support::{Notes, Numbers, Result, error::fail, limits, text},
};

/// Locations, as two lists of coordinates.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "engine", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Points {
    pub x: Numbers,
    pub y: Numbers,
}

impl Points {
    pub fn new(x: impl Into<Numbers>, y: impl Into<Numbers>) -> Self {
        Self { x: x.into(), y: y.into() }
    }

    pub(crate) fn of(points: &[Point]) -> Self {
        Self {
            x: points.iter().map(|point| point[0]).collect(),
            y: points.iter().map(|point| point[1]).collect(),
        }
    }

    pub(crate) fn checked(&self) -> Result<Vec<Point>> {
        limits::check(
            self.x.len(),
            limits::POINTS,
            "points",
            "Analyse a part of the window, or a random subset.",
        )?;
        if self.x.len() != self.y.len() {
            fail!(
                BadPoints,
                "There are {} x and {} y coordinates. Give one of each for every point.",
                self.x.len(),
                self.y.len()
            );
        }
        let points: Vec<Point> = self.x.iter().zip(self.y.iter()).map(|(&x, &y)| [x, y]).collect();
        if let Some(bad) =
            points.iter().position(|point| !point.iter().all(|value| value.abs() <= limits::MAGNITUDE))
        {
            let [x, y] = points[bad];
            fail!(
                BadPoints,
                "Point {} is at ({x:e}, {y:e}). Remove it, or give it finite coordinates.",
                bad + 1
            );
        }
        Ok(points)
    }
}

/// A window: either the four limits of a rectangle, or the rings of a polygon.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "engine", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct Region {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub xmin: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub xmax: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ymin: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ymax: Option<f64>,
    /// Of either winding, closed or not. A ring inside another is a hole in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rings: Option<Vec<Vec<[f64; 2]>>>,
}

impl Region {
    pub fn rectangle([xmin, xmax]: [f64; 2], [ymin, ymax]: [f64; 2]) -> Self {
        Self { xmin: Some(xmin), xmax: Some(xmax), ymin: Some(ymin), ymax: Some(ymax), rings: None }
    }

    pub fn polygon(rings: Vec<Vec<[f64; 2]>>) -> Self {
        Self { rings: Some(rings), ..Self::default() }
    }

    pub(crate) fn of(window: &Window) -> Self {
        let Rect { xmin, xmax, ymin, ymax } = window.bounds();
        if window.is_rectangle() {
            Self::rectangle([xmin, xmax], [ymin, ymax])
        } else {
            Self::polygon(window.rings().to_vec())
        }
    }

    pub(crate) fn checked(&self) -> Result<Window> {
        match (&self.rings, [self.xmin, self.xmax, self.ymin, self.ymax]) {
            (Some(rings), [None, None, None, None]) => Window::polygon(rings.clone()),
            (None, [Some(xmin), Some(xmax), Some(ymin), Some(ymax)]) => {
                Window::rectangle(Rect { xmin, xmax, ymin, ymax })
            }
            _ => fail!(
                BadWindow,
                "The window is neither a rectangle nor a polygon. Give all of xmin, xmax, ymin and ymax, or `rings` alone."
            ),
        }
    }
}

/// The data of a request.
#[derive(Clone, Copy)]
pub struct Layers<'a> {
    pub points: &'a Points,
    pub window: Option<&'a Region>,
    pub covariates: &'a Covariates,
}

impl Layers<'_> {
    /// The points in their window, with a note on whatever was guessed or left out.
    pub fn pattern(&self, notes: &mut Notes) -> Result<Pattern> {
        let points = self.points.checked()?;
        let given = points.len();
        if given < 3 {
            fail!(
                TooFewPoints,
                "The pattern has {}, and an analysis needs at least 3. Check the file and any filter.",
                text::counted(given, "point")
            );
        }
        let extent = Rect::around(points.iter().copied());
        let window = match self.window {
            Some(region) => region.checked()?,
            None => self.guess_window(extent, notes)?,
        };
        let pattern = Pattern::clipped(points, window);
        let outside = given - pattern.points.len();
        if pattern.points.len() < 3 {
            fail!(
                BadPoints,
                "The window holds only {} of the {given} points. They span {extent}, and the window {}. Check for swapped axes or different units.",
                pattern.points.len(),
                pattern.window.bounds()
            );
        }
        if outside > 0 {
            notes.say(format!("Left out {} outside the window.", text::counted(outside, "point")));
        }
        Ok(pattern)
    }

    fn guess_window(&self, extent: Rect, notes: &mut Notes) -> Result<Window> {
        self.covariates.iter().try_for_each(|(name, raster)| raster.check(name))?;
        let shared = self.covariates.values().map(|raster| raster.bounds()).reduce(|a, b| a.intersection(&b));
        let (rect, source) =
            shared.map_or((extent, "the points' bounding box"), |rect| (rect, "the covariates' extent"));
        if rect.area() == 0.0 {
            fail!(BadWindow, "No window was given, and {source} has no area. Give a window.");
        }
        notes.say(format!("No window was given, so it is a guess: {source} ({rect})."));
        Window::rectangle(rect)
    }
}
