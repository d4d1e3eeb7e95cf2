use proptest::prelude::*;

use super::*;

#[test]
fn formulas_expand_as_in_r() {
    let cases: [(&str, &[&str]); 8] = [
        ("~ 1", &[]),
        ("a + b + a", &["a", "b"]),
        ("~ a*b + c", &["a", "b", "c", "a:b"]),
        ("~ (a + b):c + c:a", &["a:c", "b:c"]),
        ("~ (a + b + c)^2 - a:b", &["a", "b", "c", "a:c", "b:c"]),
        ("~ I(a^2) + log(a) + factor(a) + I(a ^ 2)", &["I(a^2)", "log(a)", "factor(a)"]),
        ("~ `soil pH` + höhe.2", &["soil pH", "höhe.2"]),
        ("~ a + offset(log(b))", &["a"]),
    ];
    for (text, labels) in cases {
        assert_eq!(Formula::parse(text).unwrap().terms.iter().map(Term::label).collect::<Vec<_>>(), labels);
    }
}

#[test]
fn arithmetic_binds_as_in_r() {
    for (text, value) in [
        ("-a^2", -9.0),
        ("2^a^2", 512.0),
        ("1 + a * 2 / 4 - 1e-1", 2.4),
        ("a > 2 & a <= 2.5", 0.0),
        ("a^-1 * 3", 1.0),
    ] {
        assert_eq!(Expression::parse(text).unwrap().evaluate(1, &|_| vec![3.0]), [value], "{text}");
    }
}

#[test]
fn mistakes_name_the_place_and_the_remedy() {
    let cases = [
        ("~ a +", "ends too early"),
        ("~ a b", "character 5"),
        ("~ log(a", "Add `)`"),
        ("~ x^2", "I(x^2)"),
        ("~ poly(a, 2)", "`poly()`"),
        ("~ a - 1", "intercept"),
        ("~ a - b", "I(a - b)"),
        ("trees ~ a", "left-hand side"),
        ("~ a*b*c*d*e*f*g", "limit of 40"),
        (&"(".repeat(500), "deep"),
        (&"a+".repeat(2000), "limit is 2,000"),
    ];
    for (text, words) in cases {
        let error = Formula::parse(text).unwrap_err();
        assert!(error.message.contains(words), "{error}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn any_text_gives_distinct_terms_or_a_message(text in r"([ab1-3é~+*:^()` .e<-]|I\(|log\(|factor\(|offset\(){0,14}") {
        match Formula::parse(&text) {
            Ok(Formula { terms, .. }) => prop_assert!((0..terms.len()).all(|i| !terms[..i].contains(&terms[i]))),
            Err(error) => prop_assert!(error.message.ends_with('.')),
        }
    }

    #[test]
    fn any_name_survives_quoting(name in "[^`]{1,12}") {
        let formula = Formula::parse(&Formula::additive([name.as_str()])).unwrap();
        prop_assert_eq!(formula.names(), [name.as_str()]);
    }
}
