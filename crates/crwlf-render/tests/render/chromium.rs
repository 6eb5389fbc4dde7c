//! Drives headless Chromium through its DevTools pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

const FLAGS: &str = "--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync";

pub struct Page {
    browser: Child,
    messages: Receiver<Value>,
    session: Value,
    calls: u64,
    directory: TempDir,
}

impl Page {
    /// Opens a page in the program that `CHROMIUM` names, or else in `chromium`.
    pub fn open(html: &str) -> Page {
        let directory = tempfile::tempdir().unwrap();
        let file = directory.path().join("page.html");
        std::fs::write(&file, html).unwrap();
        // Chromium refuses to start its sandbox as root.
        let is_root = file.metadata().unwrap().uid() == 0;
        // The pipe is the descriptors 3 and 4, which safe Rust can only set through a shell.
        let mut browser = Command::new("sh")
            .args(["-c", r#"exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"])
            .args(FLAGS.split_whitespace().chain(is_root.then_some("--no-sandbox")))
            .arg(format!("--user-data-dir={}", directory.path().join("profile").display()))
            .arg("about:blank")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = channel();
        let mut replies = BufReader::new(browser.stdout.take().unwrap()).split(0).map_while(Result::ok);
        std::thread::spawn(move || replies.try_for_each(|reply| sender.send(serde_json::from_slice(&reply).unwrap())));

        let mut page = Page { browser, messages, session: Value::Null, calls: 0, directory };
        let target = page.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        page.session =
            page.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}))["sessionId"].take();
        for domain in ["Page.enable", "Runtime.enable", "Log.enable"] {
            page.call(domain, json!({}));
        }
        page.emulate(1280, 900, "light");
        page.send("Page.navigate", json!({"url": format!("file://{}", file.display())}));
        page.wait_for(|message| message["method"] == "Page.loadEventFired");
        page
    }

    fn send(&mut self, method: &str, params: Value) {
        self.calls += 1;
        let mut message = json!({"id": self.calls, "method": method, "params": params});
        if !self.session.is_null() {
            message["sessionId"] = self.session.clone();
        }
        // A browser that is gone is reported where its answer is awaited.
        let _ = self.browser.stdin.as_ref().unwrap().write_all(format!("{message}\0").as_bytes());
    }

    /// An exception, a dialog or a blocked request on the way fails the test.
    fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(Duration::from_secs(120));
            let message = message.expect("Chromium does not answer: put `chromium` on PATH, or set CHROMIUM");
            let is_fault =
                matches!(message["method"].as_str(), Some("Runtime.exceptionThrown" | "Page.javascriptDialogOpening"));
            assert!(
                !is_fault && message["params"]["entry"]["level"] != "error" && message["error"].is_null(),
                "{message}"
            );
            if wanted(&message) {
                return message;
            }
        }
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params);
        let id = self.calls;
        self.wait_for(|message| message["id"] == id)["result"].take()
    }

    pub fn emulate(&mut self, width: u32, height: u32, scheme: &str) {
        let metrics = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", metrics);
        self.call(
            "Emulation.setEmulatedMedia",
            json!({"features": [{"name": "prefers-color-scheme", "value": scheme}]}),
        );
    }

    pub fn value(&mut self, expression: &str) -> Value {
        let mut result = self.call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}));
        assert!(result["exceptionDetails"].is_null(), "{expression}: {result}");
        result["result"]["value"].take()
    }

    pub fn text(&mut self, selector: &str) -> String {
        self.value(&format!("document.querySelector({selector:?}).textContent")).as_str().unwrap().into()
    }

    pub fn count(&mut self, selector: &str) -> u64 {
        self.value(&format!("document.querySelectorAll({selector:?}).length")).as_u64().unwrap()
    }

    /// Presses the mouse in the middle of an element.
    pub fn click(&mut self, selector: &str) {
        let middle = self.value(&format!(
            "{{ const target = document.querySelector({selector:?});
                target.scrollIntoView({{block: 'center'}});
                const box = target.getBoundingClientRect();
                [box.x + box.width / 2, box.y + box.height / 2] }}"
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": middle[0], "y": middle[1], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key}));
        }
    }

    pub fn insert(&mut self, text: &str) {
        self.call("Input.insertText", json!({"text": text}));
    }

    /// Saves a picture in the directory that `SCREENSHOTS` names, if there is one.
    pub fn screenshot(&mut self, name: &str) {
        use base64::Engine;
        let Some(directory) = std::env::var_os("SCREENSHOTS") else { return };
        let picture = self.call("Page.captureScreenshot", json!({}));
        let bytes = base64::prelude::BASE64_STANDARD.decode(picture["data"].as_str().unwrap()).unwrap();
        std::fs::write(std::path::Path::new(&directory).join(name).with_extension("png"), bytes).unwrap();
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        // The browser ends its own processes when its pipe closes, and only then lets go of the profile.
        drop(self.browser.stdin.take());
        while self.messages.recv_timeout(Duration::from_secs(10)).is_ok() {}
        let _ = self.browser.kill();
        let _ = self.browser.wait();
        let _ = std::fs::remove_dir_all(self.directory.path());
    }
}
