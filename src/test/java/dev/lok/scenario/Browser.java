package dev.lok.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/// One headless Chromium for all the tests of a JVM. Elements are named by CSS selectors, and each
/// step waits for what it needs.
public final class Browser {
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");
  private static final File CHROME_ON_MAC =
      new File("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome");
  private static final Optional<Browser> SHARED = start();

  private final ChromeDriver driver;

  private Browser(ChromeDriver driver) {
    this.driver = driver;
  }

  /// Returns the browser, or skips the test if none is installed. With `LOK_TEST_BROWSER=required`
  /// the test fails instead.
  public static Browser shared() {
    if (SHARED.isEmpty()) {
      assertThat(System.getenv("LOK_TEST_BROWSER")).as(missing()).isNotEqualTo("required");
      abort(missing());
    }
    return SHARED.get().resize(1280, 800).useTheme("light");
  }

  private static String missing() {
    return "The browser tests need chromium and chromedriver on the PATH.";
  }

  private static Optional<Browser> start() {
    // Chrome comes first, since Ubuntu has an AppArmor profile that lets its sandbox start.
    Optional<File> browser =
        find("google-chrome", "chromium", "chromium-browser")
            .or(() -> Optional.of(CHROME_ON_MAC).filter(File::canExecute));
    Optional<File> driver = find("chromedriver");
    if (browser.isEmpty() || driver.isEmpty()) {
      System.err.println("[WARNING] Skipping the browser tests. " + missing());
      return Optional.empty();
    }
    // Selenium warns that it has no DevTools bindings for this Chromium, which no test needs.
    SELENIUM.setLevel(Level.SEVERE);
    var options = new ChromeOptions().setBinary(browser.get());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--hide-scrollbars",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium's own sandbox does not start as root.
      options.addArguments("--no-sandbox");
    }
    var service = new ChromeDriverService.Builder().usingDriverExecutable(driver.get()).build();
    var chrome = new ChromeDriver(service, options);
    Runtime.getRuntime().addShutdownHook(new Thread(chrome::quit));
    return Optional.of(new Browser(chrome));
  }

  private static Optional<File> find(String... names) {
    List<String> folders = List.of(System.getenv("PATH").split(File.pathSeparator));
    return Stream.of(names)
        .flatMap(name -> folders.stream().map(folder -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst();
  }

  public Browser open(String address) {
    driver.get(address);
    return this;
  }

  public String address() {
    return String.valueOf(driver.getCurrentUrl());
  }

  public Browser resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    return this;
  }

  /// Makes the system's theme `light` or `dark`.
  public Browser useTheme(String theme) {
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", theme))));
    return this;
  }

  public Browser click(String selector) {
    return on(selector, WebElement::click);
  }

  /// Clicks the first link, button or summary with this text.
  public Browser press(String label) {
    By named =
        By.xpath(
            "//*[self::a or self::button or self::summary][normalize-space()='" + label + "']");
    return await(
        () -> {
          WebElement element = driver.findElement(named);
          if (!element.isEnabled()) {
            return false;
          }
          element.click();
          return true;
        });
  }

  public Browser type(String selector, CharSequence... keys) {
    return on(selector, element -> element.sendKeys(keys));
  }

  /// Sends keys to whatever has the focus.
  public Browser keys(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
    return this;
  }

  private Browser on(String selector, Consumer<WebElement> action) {
    return await(
        () -> {
          action.accept(driver.findElement(By.cssSelector(selector)));
          return true;
        });
  }

  /// Returns the visible text of each element that matches now.
  public List<String> texts(String selector) {
    String script =
        "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText.trim())";
    return ((List<?>) script(script, selector)).stream().map(String::valueOf).toList();
  }

  /// Waits until an element that matches has this text in it.
  public Browser shows(String selector, String text) {
    return await(() -> texts(selector).stream().anyMatch(shown -> shown.contains(text)));
  }

  public Object script(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /// Waits until the condition holds. Fails after half a minute, with the page's text.
  public Browser await(BooleanSupplier condition) {
    Instant end = Instant.now().plusSeconds(30);
    WebDriverException last = null;
    while (Instant.now().isBefore(end)) {
      try {
        if (condition.getAsBoolean()) {
          return this;
        }
      } catch (WebDriverException e) {
        // The element may not be there yet, or an update may just have replaced it.
        last = e;
      }
      LockSupport.parkNanos(Duration.ofMillis(30).toNanos());
    }
    throw new AssertionError("the page shows:\n" + texts("body"), last);
  }

  /// Checks what every view owes: no text has become markup, each control has a name, and nothing
  /// is wider than a phone. With `-Dscreenshots=FOLDER` it saves the view in both themes and
  /// widths.
  public Browser checkView(String name) {
    assertThat(driver.getTitle()).endsWith("lok");
    assertThat(texts("main :is(script, img, iframe, [style], [onerror])")).isEmpty();
    assertThat(texts("h1")).isNotEmpty();
    assertThat(
            (List<?>)
                script(
                    """
                    return [...document.querySelectorAll('a, button, select, textarea, input:not([type=hidden])')]
                      .filter(e => !(e.ariaLabel || e.labels?.length || e.matches('a, button') && e.textContent.trim()))
                      .map(e => e.outerHTML)"""))
        .as("controls with no name")
        .isEmpty();
    screenshot(name + "-light", 1280);
    screenshot(name + "-dark", 1280);
    resize(400, 800);
    screenshot(name + "-narrow", 400);
    assertThat(script("return document.documentElement.scrollWidth")).as("width").isEqualTo(400L);
    return resize(1280, 800);
  }

  private void screenshot(String name, int width) {
    String folder = System.getProperty("screenshots");
    if (folder == null) {
      return;
    }
    useTheme(name.endsWith("-dark") ? "dark" : "light").resize(width, 500);
    long height = (Long) script("return document.documentElement.scrollHeight");
    resize(width, (int) Math.min(height, 2000));
    try {
      Files.write(
          Files.createDirectories(Path.of(folder)).resolve(name + ".png"),
          driver.getScreenshotAs(OutputType.BYTES));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    useTheme("light");
  }

  /// Leaves the page, and returns the errors that it logged. A refused request is not one, since a
  /// test of an error path asks for it.
  public List<String> leave() {
    driver.get("about:blank");
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches("http://127\\.0\\.0\\.1.* - Failed to load resource.*"))
        .toList();
  }
}
