package dev.lok.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.BrowserTest;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/// What `lok.js` does for every view.
final class ScriptBrowserTest extends BrowserTest {
  private NotesPage page;

  @BeforeEach
  void openTheNotes() {
    page = new NotesPage(lok);
    page.notes.addAll(List.of("milk", "tea"));
    browser.open(page.server.address() + "notes");
  }

  @AfterEach
  void stop() {
    // With no browser, the test is skipped before it has a page.
    if (page != null) {
      page.close();
    }
  }

  private void lists(String... notes) {
    browser.await(() -> browser.texts("li").equals(List.of(notes)));
  }

  @Test
  void anUpdateKeepsWhatWasTickedUnfoldedAndTyped() {
    browser.click("[value=tea]").press("More").type("textarea", "half a");
    page.notes.addFirst("jam");
    page.notes.remove("milk");
    lists("jam", "tea");
    page.notes.add(page.notes.removeFirst());
    lists("tea", "jam");

    browser.keys(" loaf");
    assertThat(browser.script("return document.querySelector('textarea').value"))
        .isEqualTo("half a loaf");
    assertThat(browser.texts("details[open] a")).containsExactly("To the end");
    assertThat(browser.press("To the end").address()).endsWith("/notes#end");
    browser.press("Remove");
    lists("jam");
  }

  @Test
  void aRefusedActionKeepsTheFormAndAGoodOneShowsItsCommand() {
    browser.type("textarea", "tea").press("Add").shows("#messages", "tea is there already");
    browser.type("textarea", "pot").press("Add").shows(".command", "note teapot");
    assertThat(browser.address()).endsWith("/notes");
    page.notes.remove("milk");
    lists("tea", "teapot");
    browser.shows("#messages", "Added.").checkView("notes");
  }

  @Test
  void theKeyboardFiltersTicksAndActs() {
    browser.keys(Keys.TAB, Keys.ENTER);
    assertThat(browser.script("return document.activeElement.tagName")).isEqualTo("MAIN");
    assertThat(browser.texts("button:disabled")).containsExactly("Remove");
    browser.keys("/", "mil");
    lists("milk");
    assertThat(browser.address()).endsWith("/notes?word=mil");
    browser.keys(Keys.TAB, Keys.SPACE).type("[data-needs]", Keys.ENTER);
    lists("tea");
  }

  @Test
  void aViewSaysWhenItFailsOrLokHasStopped() {
    page.notes.add("damaged");
    browser.shows("#messages", "the notes are damaged");
    page.notes.remove("damaged");
    lists("milk", "tea");
    assertThat(browser.texts("#messages")).containsExactly("");
    page.close();
    browser.shows("#offline:not([hidden])", "lok does not answer");
  }
}
