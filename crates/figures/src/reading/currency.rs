//! The symbols and codes of money, which may stand between a sign and its digits.

pub const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];

pub const CURRENCY_CODES: [&str; 24] = [
    "USD", "EUR", "GBP", "JPY", "CNY", "RMB", "INR", "CHF", "CAD", "AUD", "NZD", "SEK", "NOK",
    "DKK", "PLN", "CZK", "BRL", "MXN", "KRW", "RUB", "ZAR", "Rs", "Rp", "kr",
];

/// The currency with which `text` starts, such as `$`, `US$` or `EUR `, if a number follows it.
pub fn currency(text: &str) -> &str {
    let code = CURRENCY_CODES.iter().find_map(|it| text.strip_prefix(it));
    let symbol = text
        .trim_start_matches(|c: char| c.is_ascii_uppercase())
        .strip_prefix(CURRENCIES);
    let rest = symbol
        .or(code)
        .map(|it| it.trim_start_matches([' ', '\u{a0}']));
    let rest = rest.filter(|it| {
        it.trim_start_matches('.')
            .starts_with(|c: char| c.is_ascii_digit())
    });
    &text[..rest.map_or(0, |it| text.len() - it.len())]
}
