//! The HTML page, used with a mouse and a keyboard.

use crwlf_render::{Derivation, Format};

use crate::chromium::Page;
use crate::samples::{self, HOSTILE, chain, checked};
use crate::{records, shown, shown_with};

const SELECTED: &str = "[aria-selected=true] code";

fn open(derivation: &Derivation) -> Page {
    Page::open(&shown(derivation, Format::Html))
}

fn search(page: &mut Page, text: &str) -> String {
    page.click("h1");
    page.press("/");
    page.insert(text);
    page.text("#found")
}

#[test]
#[ignore = "needs Chromium"]
fn steps_unfold_by_mouse_and_by_keyboard() {
    let derivation = checked(&chain(2));
    let page = &mut open(&derivation);
    assert_eq!(page.text("#sha256"), derivation.checked().sha256());
    assert_eq!(page.text("#statements"), "down(2) ◁ {done}");

    page.click("#fold");
    assert_eq!(page.count(".row"), 1);
    page.click("#row-0");
    assert_eq!(page.count(".row"), 4);
    assert!(page.text("#detail").starts_with("Rule 4 of CRWLF: call step 9"));
    assert_eq!(page.count("#program .used"), 0);

    page.click("#row-3");
    assert!(page.text("#detail").starts_with("Rule 8 of CRWLF: no match implicit"));
    assert_eq!(page.text("#program .used code"), "down(0) -> done.");

    page.press("ArrowUp");
    assert_eq!(page.text(SELECTED), "down(2) ◁₁ {done}");
    assert_eq!(page.text("#program .used code"), "down(s(X1)) -> down(X1).");
    page.press("ArrowRight");
    page.press("ArrowRight");
    assert_eq!((page.text(SELECTED).as_str(), page.count(".row")), ("down(1) ◁ {done}", 5));
    page.press("*");
    assert_eq!(page.count(".row"), 13);
    page.press("ArrowLeft");
    page.press("ArrowLeft");
    assert_eq!((page.text(SELECTED).as_str(), page.count(".row")), ("down(2) ◁₁ {done}", 5));
    page.press("Home");
    page.press("Enter");
    assert_eq!(page.count(".row"), 1);

    page.click("[data-rule='1']");
    assert_eq!(page.text("#found"), "1 of 3");
    page.click("[data-statement='0']");
    assert_eq!(page.text(SELECTED), "down(2) ◁ {done}");
}

#[test]
#[ignore = "needs Chromium"]
fn it_fits_wide_and_narrow_windows_in_light_and_dark() {
    let page = &mut open(&samples::example5());
    page.click(".row:has(.tag[title^='Rule 7'])");
    let mut colours = Vec::new();
    for (width, scheme) in [(1200, "light"), (1200, "dark"), (390, "light"), (390, "dark")] {
        page.emulate(width, 760, scheme);
        page.value("scrollTo(0, 0)");
        assert_eq!(page.value("document.documentElement.scrollWidth <= innerWidth"), true, "{width}");
        colours.push(page.value("getComputedStyle(document.body).backgroundColor"));
        page.screenshot(&format!("example5-{width}-{scheme}"));
    }
    assert_ne!(colours[0], colours[1]);
}

#[test]
#[ignore = "needs Chromium"]
fn search_reaches_the_bottom_of_100000_steps_and_draws_few_rows() {
    let page = &mut open(&checked(&chain(33_333)));
    assert_eq!(page.count("#cut"), 0);
    assert_eq!(search(page, "no such step"), "No match");
    assert_eq!(search(page, "DOWN(0) <| {"), "1 of 3");
    assert_eq!(page.text(SELECTED), "down(0) ◁ {done}");
    assert_eq!(page.text("#hidden-levels"), "Hidden above: 66,659 levels.");
    page.screenshot("deep");
    page.press("Enter");
    assert_eq!((page.text("#found").as_str(), page.text(SELECTED).as_str()), ("2 of 3", "down(0) ◁₁ {F}"));
    assert!(page.count(".row") < 100);
    page.click("#up");
    assert_eq!(page.text("#hidden-levels"), "Hidden above: 66,651 levels.");

    // Going down by hand keeps the rows few too.
    page.click("#top");
    page.click("#fold");
    page.click("#row-0");
    for _ in 0..30 {
        ["ArrowRight", "ArrowDown", "ArrowRight", "ArrowRight", "ArrowRight"]
            .into_iter()
            .for_each(|key| page.press(key));
    }
    assert_eq!(page.text(SELECTED), "down(33303) ◁ {done}");
    assert!(page.count(".row") < 100);
}

#[test]
#[ignore = "needs Chromium"]
fn it_says_where_it_leaves_something_out() {
    let page = &mut Page::open(&shown_with(&checked(&chain(9)), Format::Html, |options| options.max_steps = Some(4)));
    assert_eq!(page.text("#cut"), "Left out: what lies past the first 4 steps (--max-steps).");
    assert_eq!(page.text(".row.cut"), "… 1 premise left out of this page");
}

#[test]
#[ignore = "needs Chromium"]
fn many_premises_come_a_page_at_a_time() {
    let page = &mut open(&samples::table(201));
    page.click("#fold");
    page.click("#row-0");
    assert_eq!(page.text(".row.more"), "2 later premises");
    page.click(".row.more");
    assert_eq!((page.text(".row.more").as_str(), page.count(".row")), ("200 earlier premises", 4));
    assert_eq!(search(page, "rule 7 of next"), "1 of 1");
    assert_eq!(page.text("#program .used code"), "next(n7) -> n8.");
}

#[test]
#[ignore = "needs Chromium"]
fn names_stay_text() {
    let page = &mut open(&samples::hostile());
    assert_eq!((page.count("script"), page.count("img")), (2, 0));
    page.click("summary");
    page.screenshot("names");
    for name in HOSTILE {
        search(page, &format!("rule 1 of `{name}` applies"));
        for part in ["#statements", "details", "#program .used", SELECTED, "#detail"] {
            assert!(page.text(part).contains(&format!("`{name}`(a)")), "{name} in {part}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn derived_rules_are_named_and_a_cycle_is_marked() {
    let page = &mut open(&records::checked(records::run()));
    assert!(page.text("#detail").starts_with("Derived rule: run step 2"));
    assert_eq!(search(page, "no rule of positive"), "1 of 1");
    assert!(page.text("#detail").starts_with("Part of a run: fails"));
    page.screenshot("run");

    let page = &mut open(&records::checked(records::cycle()));
    assert!(page.text("#detail").starts_with("Rule of the wellfounded calculus: cycle"));
    assert_eq!(page.count(".again"), 1);
    page.screenshot("cycle");
}
