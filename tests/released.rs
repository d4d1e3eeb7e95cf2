//! The crate still answers a program that was written for its first release. See released/README.md.

#![cfg(feature = "formats")]

#[rustfmt::skip]
#[path = "released/045d470/program.rs"]
mod first;

use serde_json::Value;

/// Every value at `path`, through any lists on the way.
fn leaves<'a>(value: &'a Value, path: &[&str]) -> Vec<&'a Value> {
    match (value, path) {
        (Value::Array(items), _) => items.iter().flat_map(|item| leaves(item, path)).collect(),
        (_, []) => vec![value],
        (_, [key, rest @ ..]) => {
            value.get(key).filter(|field| !field.is_null()).map_or(Vec::new(), |field| leaves(field, rest))
        }
    }
}

#[test]
fn a_program_written_for_the_first_release_gets_the_same_answers() {
    let then: Value = serde_json::from_str(include_str!("released/045d470/answers.json")).unwrap();
    let corrections: Value = serde_json::from_str(include_str!("released/corrections.json")).unwrap();
    let answers = first::answers();
    assert_eq!(answers.len(), then.as_object().unwrap().len());
    for (call, report) in answers {
        for (path, brief) in then[&call].as_object().unwrap() {
            let found = leaves(&report, &path.split('.').collect::<Vec<_>>());
            assert!(!found.is_empty(), "{call} has no {path}");
            match brief {
                _ if corrections.get(&call).is_some() => {}
                Value::String(kind) if kind == "string" => assert!(found[0].is_string(), "{call}, {path}"),
                Value::String(text) => {
                    let words: Vec<String> =
                        found.iter().map(|leaf| leaf.as_str().map_or(leaf.to_string(), Into::into)).collect();
                    assert_eq!(words.join("|"), *text, "{call}, {path}");
                }
                numbers => {
                    let [count, _, sum, size] = [0, 1, 2, 3].map(|i| numbers[i].as_f64().unwrap());
                    let weighted = found
                        .iter()
                        .zip((1..=7).cycle())
                        .map(|(leaf, weight)| leaf.as_f64().unwrap_or(0.0) * f64::from(weight));
                    let now: f64 = weighted.sum();
                    // The answers are WebAssembly's, whose elementary functions differ in the last digit.
                    assert!(
                        found.len() == count as usize && (now - sum).abs() <= 1e-8 * size + 1e-12,
                        "{call}, {path}: {now}, and was {sum}"
                    );
                }
            }
        }
    }
}
