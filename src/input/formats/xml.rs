//! XML as small trees, one record at a time.

use quick_xml::{
    Reader,
    escape::{resolve_xml_entity, unescape},
    events::{BytesStart, Event},
};

use super::{XML_MEGABYTES, damaged, gpx, kml};
use crate::{
    input::{limits, options::ReadOptions, source::Source},
    support::{self, Notes, Result, error::fail},
};

const DEEPEST: usize = 100;
/// The elements and attributes that may be held at once.
const MOST_NODES: usize = 2_000_000;

/// Names are without their namespaces.
#[derive(Default)]
pub struct Element {
    pub name: String,
    pub text: String,
    pub children: Vec<Element>,
    attributes: Vec<(String, String)>,
    nodes: usize,
}

impl Element {
    fn new(start: &BytesStart) -> Result<Self> {
        let mut element = Self { name: local(start.name().0), nodes: 1, ..Self::default() };
        for attribute in start.attributes().with_checks(false).take(MOST_NODES) {
            let attribute = attribute.map_err(damaged("XML"))?;
            let value = unescape(&attribute.value).map_err(damaged("XML"))?;
            element.attributes.push((local(attribute.key.0), value.into_owned()));
            element.nodes += 1;
        }
        Ok(element)
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|known| known.0 == name).map(|known| known.1.trim())
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The text of the first child with this name.
    pub fn text_of<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        self.all(name).next().map(|child| child.text.trim())
    }
}

fn local(name: &str) -> String {
    name.rsplit(':').next().unwrap_or(name).to_owned()
}

pub fn open(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    let (mut reader, remedy) = (Reader::from_str(text), "Export it as a GeoPackage or CSV.");
    let root = loop {
        match reader.read_event().map_err(damaged("XML"))? {
            Event::Start(start) | Event::Empty(start) => break local(start.name().0),
            Event::Eof => break String::new(),
            _ => {}
        }
    };
    limits::check_size(text.len() as u64, XML_MEGABYTES, "The KML or GPX", remedy)?;
    match root.as_str() {
        "kml" | "Document" | "Folder" => kml::open(text, options, notes),
        "gpx" => gpx::open(text, options, notes),
        _ => fail!(BadFile, "The file is XML, but not KML or GPX. {remedy}"),
    }
}

/// Calls `visit` with each element that has one of `names`, and with those round it, outermost first.
/// An element that has been visited is not among its parent's children.
pub fn each(
    text: &str,
    names: &[&str],
    visit: &mut dyn FnMut(&Element, &[Element]) -> Result<()>,
) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut held) = (vec![Element::default()], 0);
    loop {
        let last = open.len() - 1;
        match reader.read_event().map_err(damaged("XML"))? {
            Event::Start(start) => {
                open.push(Element::new(&start)?);
                held += open[last + 1].nodes;
                support::limits::check(last, DEEPEST, "levels in the XML", "Export it again.")?;
                support::limits::check(held, MOST_NODES, "or more parts in one record", "Simplify it.")?;
            }
            Event::End(_) if last > 0 => {
                let element = open.remove(last);
                if names.contains(&element.name.as_str()) {
                    held -= element.nodes;
                    visit(&element, &open[1..])?;
                    continue;
                }
                let parent = &mut open[last - 1];
                parent.nodes += element.nodes;
                // These mark up a run of text. The last is OpenDocument's space.
                match element.name.as_str() {
                    "span" | "a" => parent.text += &element.text,
                    "s" => parent.text.push(' '),
                    _ => parent.children.push(element),
                }
            }
            Event::Text(text) => open[last].text += &text,
            Event::CData(text) => open[last].text += &text,
            Event::GeneralRef(name) => match (name.resolve_char_ref(), resolve_xml_entity(&name)) {
                (Ok(Some(letter)), _) => open[last].text.push(letter),
                (_, Some(text)) => open[last].text += text,
                _ => open[last].text.extend(["&", &name, ";"]),
            },
            Event::Eof if last == 0 => return Ok(()),
            Event::Eof => return Err(damaged("XML")("it is cut short")),
            _ => {}
        }
    }
}
