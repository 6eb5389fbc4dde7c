//! Curry packages as `cypm` leaves them. These tests need the Curry front end.

use crate::support::{BINARY, Output, Sandbox};

const MANIFEST: &str = r#"{"name": "shop", "version": "1.0.0", "sourceDirs": ["lib"],
  "dependencies": {"base": ">= 3.0.0, < 4.0.0", "coins": ">= 1.0.0, < 2.0.0"},
  "testsuite": {"src-dir": "checks", "modules": ["TestShop"]}}"#;

/// `shop` depends on `coins`, and that on `units`. Neither is installed.
fn shop() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("shop/package.json", MANIFEST);
    sandbox
        .write("shop/lib/Shop/Price.curry", "module Shop.Price where\nimport Coins\nprice :: Int\nprice = 2 * coin\n");
    sandbox.write("shop/checks/TestShop.curry", "import Shop.Price\nmain = price\n");
    sandbox
}

fn install(sandbox: &Sandbox, store: &str, version: &str, coin: u32) {
    let coins = format!("{store}/coins-{version}");
    sandbox.write(&format!("{coins}/package.json"), r#"{"dependencies": {"units": "~0.3.0"}}"#);
    sandbox.write(&format!("{coins}/src/Coins.curry"), format!("import Units\ncoin :: Int\ncoin = {coin} * unit\n"));
    sandbox.write(&format!("{store}/units-0.3.2/src/Units.curry"), "unit :: Int\nunit = 1\n");
}

fn run(sandbox: &Sandbox, arguments: &[&str]) -> Output {
    sandbox.command(BINARY).env("HOME", sandbox.path("home")).args(arguments).output().unwrap().into()
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_module_finds_its_package_and_what_is_installed() {
    let sandbox = shop();
    let produce = || run(&sandbox, &["produce", "shop/checks/TestShop.curry", "-o", "shop/checks/TestShop.cert"]);
    produce()
        .exits(2)
        .complains("the dependency coins (>= 1.0.0, < 2.0.0) is not installed; run `cypm install` in shop");
    install(&sandbox, "home/.cpm/packages", "1.2.0", 3);
    install(&sandbox, "home/.cpm/packages", "1.10.0", 4);
    install(&sandbox, "home/.cpm/packages", "2.0.0", 5);
    produce().exits(0).prints("It has 1 value: 8");
    install(&sandbox, "shop/.cpm/packages", "1.1.0", 6);
    produce().exits(0).prints("It has 1 value: 12");
    run(&sandbox, &["audit", "shop/checks", "--update"]).exits(0);

    sandbox.write("shop/package.json", MANIFEST.replace("[\"lib\"],", "[\"lib\"]"));
    produce().exits(2).complains("shop/package.json:2:3").complains("Shop.Price is not found");
    run(&sandbox, &["produce", "shop/.cpm/packages/units-0.3.2/src/Units.curry", "unit"]).exits(0);
}

#[cfg(unix)]
#[test]
#[ignore = "needs the Curry front end"]
fn audit_is_led_out_of_a_package_by_no_link() {
    let sandbox = shop();
    install(&sandbox, "shop/.cpm/packages", "1.1.0", 6);
    run(&sandbox, &["produce", "shop/checks/TestShop.curry", "-o", "shop/checks/TestShop.cert"]).exits(0);
    sandbox.shell("mv shop/lib outside && ln -s ../outside shop/lib").exits(0);
    run(&sandbox, &["audit", "shop", "--update"]).exits(1).prints("Shop.Price is not found");
    sandbox.write("shop/package.json", MANIFEST.replace("\"lib\"", &format!("{:?}", sandbox.path("outside"))));
    run(&sandbox, &["audit", "shop", "--update"]).exits(1).prints("Shop.Price is not found");
}

#[test]
#[ignore = "needs the Curry front end"]
fn old_names_and_newer_syntax_get_a_hint() {
    let sandbox = Sandbox::new();
    for (text, hint) in [
        ("import List", "import Data.List"),
        ("import Maybe", "import Data.Maybe"),
        ("import Char", "import Data.Char"),
        ("import SetFunctions", "import Control.SetFunctions"),
        (
            "{-# LANGUAGE FunctionalDependencies #-}\nclass C a b | a -> b",
            "FunctionalDependencies needs a newer front end",
        ),
        ("{-# LANGUAGE NoDataDeriving #-}\nx = True", "NoDataDeriving needs a newer front end"),
        ("class C a b where\n  f :: a -> b", "(MultiParamTypeClasses) needs a newer front end"),
        ("class C a\ninstance C [Int]", "(FlexibleInstances) needs a newer front end"),
        ("f :: Eq [a] => a\nf = f", "(FlexibleContexts) needs a newer front end"),
    ] {
        sandbox.write("M.curry", text);
        sandbox.run(&["produce", "M.curry", "True"]).exits(2).complains(hint);
    }
    sandbox.write("M.curry", "f = (");
    sandbox.run(&["produce", "M.curry", "True"]).exits(2).omits("newer");
}
