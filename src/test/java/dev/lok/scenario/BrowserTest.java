package dev.lok.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/// Drives the page in headless Chromium. A test fails if the browser logs an error, such as a
/// breach of the content security policy.
public abstract class BrowserTest extends WebTest {
  protected Browser browser;

  @BeforeEach
  void findTheBrowser() {
    browser = Browser.shared();
  }

  /// Opens an address that is relative to the page's root.
  protected Browser open(String address) {
    return browser.open(web().root() + address);
  }

  @AfterEach
  void leaveThePage() {
    if (browser != null) {
      assertThat(browser.leave()).isEmpty();
    }
  }
}
