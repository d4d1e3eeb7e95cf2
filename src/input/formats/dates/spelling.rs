//! Dates and times as people, spreadsheets and databases write them.

use time::{Date, Month};

use crate::input::options::DateOrder;

/// In seconds.
pub const DAY: i64 = 86_400;
/// The Julian day from which spreadsheets count.
const SPREADSHEET_EPOCH: i64 = 2_415_019;
/// How each month starts in English and other languages of western Europe. A Roman numeral is the last.
const MONTHS: [&str; 12] = [
    "jan jän ene gen i",
    "feb fév fev ii",
    "mar mär mrz maa mrt iii",
    "apr avr abr iv",
    "may mai mag mei v",
    "jun juin giu vi",
    "jul juil lug vii",
    "aug aoû aou ago viii",
    "sep set ix",
    "oct okt ott out x",
    "nov xi",
    "dec déc dez dic xii",
];
const FILLERS: &str = "st nd rd th of de at t mon tue tues wed thu thur thurs fri sat sun";

/// The stretch of time that a date stands for, in seconds on its own clock since Julian day 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub start: i64,
    /// The first second after it.
    pub end: i64,
    /// How far its clock is ahead of UTC, if it says.
    pub zone: Option<i64>,
    /// What had to be taken for granted, as a sentence.
    pub assumption: Option<&'static str>,
}

/// `order` is used only where the text does not show its own.
pub fn read(text: &str, order: DateOrder) -> Option<Span> {
    let mut text = Some(text.trim().trim_start_matches('\'')).filter(|text| text.len() < 80)?.to_lowercase();
    // ISO 8601 and GBIF write an interval as `2022-01-30/2022-02-02`.
    if let Some((first, last)) = text.split_once('/')
        && [first, last].iter().all(|end| digits(end) == 4 && !end.contains('/'))
    {
        return Some(Span { end: read(last, order)?.end, ..read(first, order)? });
    }
    // Cameras write `2022:01:30 18:00:00`, and ISO 8601 allows `20220130T180000`.
    if digits(&text) == 4 && text[4..].starts_with(':') {
        text = text.replacen(':', "-", 2);
    } else if digits(&text) == 8 && text[8..].starts_with('t') && digits(&text[9..]) == 6 {
        text = format!("{}:{}:{}", &text[..11], &text[11..13], &text[13..]);
    }
    let Some(colon) = text.find(':') else { return serial(&text).or_else(|| days(&text, order)) };
    let (date, clock) = text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    // C writes the year last: `Sun Jan 30 18:00:00 2022`.
    let (clock, year) = clock.rsplit_once(' ').filter(|(_, last)| digits(last) == 4).unwrap_or((clock, ""));
    let day = days(&format!("{date} {year}"), order).filter(|span| span.end - span.start == DAY)?;
    let (seconds, zone) = time_of_day(clock)?;
    Some(Span { start: day.start + seconds, end: day.start + seconds + 1, zone, ..day })
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// A spreadsheet's number for a date, which shows when a cell has lost its format.
fn serial(text: &str) -> Option<Span> {
    let days: f64 =
        text.replace(',', ".").parse().ok().filter(|&days| digits(text) == 5 && days < 80_000.0)?;
    let start = SPREADSHEET_EPOCH * DAY + (days * DAY as f64).round() as i64;
    let assumption = Some("Numbers of five digits were read as a spreadsheet's days since 1900.");
    Some(Span { start, end: start + if days.fract() == 0.0 { DAY } else { 1 }, zone: None, assumption })
}

/// A day, a month or a year.
fn days(text: &str, order: DateOrder) -> Option<Span> {
    let numbers: Vec<&str> =
        text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
    let is_filler = |word: &str| {
        word.is_empty() || word.ends_with("day") || FILLERS.split(' ').any(|known| known == word)
    };
    let words: Vec<&str> = text.split(|c: char| !c.is_alphabetic()).filter(|word| !is_filler(word)).collect();
    let named = match words[..] {
        [] => None,
        [word] => Some(month_called(word)?.to_string()),
        _ => return None,
    };
    let (year, month, day) = match (named.as_deref(), &numbers[..], order) {
        (None, &[all], _) if all.len() == 8 => (&all[..4], Some(&all[4..6]), Some(&all[6..])),
        (month, &[year], _) if year.len() == 4 => (year, month, None),
        (None, &[year, month] | &[month, year], _) if year.len() == 4 => (year, Some(month), None),
        (Some(month), &[year, day], _) if year.len() == 4 => (year, Some(month), Some(day)),
        (Some(month), &[day, year], _) => (year, Some(month), Some(day)),
        (None, &[year, month, day], _) if year.len() == 4 => (year, Some(month), Some(day)),
        (None, &[year, month, day], DateOrder::Ymd)
        | (None, &[day, month, year], DateOrder::Dmy)
        | (None, &[month, day, year], DateOrder::Mdy) => (year, Some(month), Some(day)),
        _ => return None,
    };
    let (year, assumption) = match (year.len(), year.parse::<i32>().ok()?) {
        (2, short) => (
            short + if short < 69 { 2000 } else { 1900 },
            Some("Years of two digits were read as 1969 to 2068."),
        ),
        (4, year) => (year, None),
        _ => return None,
    };
    let small = |part: &str| part.parse::<u8>().ok().filter(|_| part.len() <= 2);
    let [first, last] = [month.map_or(Some(1), small)?, month.map_or(Some(12), small)?].map(Month::try_from);
    let (first, last) = (first.ok()?, last.ok()?);
    let second =
        |month, day| Some(i64::from(Date::from_calendar_date(year, month, day).ok()?.to_julian_day()) * DAY);
    let start = second(first, day.map_or(Some(1), small)?)?;
    Some(Span {
        start,
        end: second(last, day.map_or(Some(last.length(year)), small)?)? + DAY,
        zone: None,
        assumption,
    })
}

fn month_called(word: &str) -> Option<usize> {
    let is_it = |spellings: &&str| {
        let (starts, numeral) = spellings.rsplit_once(' ').unwrap_or_default();
        word == numeral || starts.split(' ').any(|start| word.starts_with(start))
    };
    MONTHS.iter().position(is_it).map(|index| index + 1)
}

/// The seconds since midnight, and the zone. A zone's name, other than UTC, tells nothing for sure.
fn time_of_day(text: &str) -> Option<(i64, Option<i64>)> {
    let (clock, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len()));
    let parts = clock.split(['.', ',']).next()?.split(':').map(|part| part.parse::<u8>().ok().map(i64::from));
    let (hours, minutes, seconds) = match parts.collect::<Option<Vec<_>>>()?[..] {
        [hours @ ..=24, minutes @ ..60] => (hours, minutes, 0),
        [hours @ ..=24, minutes @ ..60, seconds @ ..=60] => (hours, minutes, seconds.min(59)),
        _ => return None,
    };
    let rest = rest.replace(['.', ':', ' ', '\u{202f}'], "");
    let (hours, rest) = match (rest.strip_prefix("am"), rest.strip_prefix("pm")) {
        (Some(rest), _) => (hours % 12, rest),
        (_, Some(rest)) => (hours % 12 + 12, rest),
        _ => (hours, rest.as_str()),
    };
    let zone = match rest.find(['+', '-']).map(|sign| rest[sign..].split_at(1)) {
        Some((sign, size)) => {
            let (length, size) = (digits(size), i64::from(size[..digits(size)].parse::<u16>().ok()?));
            let minutes = if length > 2 { size / 100 * 60 + size % 100 } else { size * 60 };
            Some(if sign == "-" { -60 } else { 60 } * minutes)
        }
        None if rest.contains(|c: char| c.is_ascii_digit()) => return None,
        None => ["z", "utc", "gmt"].contains(&rest).then_some(0),
    };
    Some((3_600 * hours + 60 * minutes + seconds, zone))
}

/// A Julian day and perhaps a time, as ISO 8601 has them. Empty beyond the calendar, where databases put "never".
pub fn write(day: i64, seconds: Option<i64>) -> String {
    let Some(date) = i32::try_from(day).ok().and_then(|day| Date::from_julian_day(day).ok()) else {
        return String::new();
    };
    let time = seconds.map(|time| format!("T{:02}:{:02}:{:02}", time / 3_600, time / 60 % 60, time % 60));
    format!("{date}{}", time.unwrap_or_default())
}
