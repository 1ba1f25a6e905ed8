package dev.isoline.ops.ward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * Headless Chromium from the PATH. Both programs are named to Selenium, so its Manager, which
 * downloads browsers and reports usage, never runs.
 */
final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** It warns that it has no classes for the DevTools protocol, which are not needed here. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  final ChromeDriver driver;

  Browser() {
    SELENIUM.setLevel(Level.SEVERE);
    var options = new ChromeOptions().setBinary(onPath("chromium").orElseThrow());
    options.addArguments(
        "--headless",
        "--window-size=1400,1700",
        "--disable-gpu",
        "--disable-quic",
        "--disable-sync",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-first-run");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "credentials_enable_service", false, "profile.password_manager_leak_detection", false));
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
    var service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(onPath("chromedriver").orElseThrow())
            .withLogOutput(OutputStream.nullOutputStream())
            .withTimeout(PATIENCE)
            .build();
    driver = new ChromeDriver(service, options);
  }

  static void assumeInstalled() {
    assumeTrue(
        onPath("chromium").isPresent() && onPath("chromedriver").isPresent(),
        "chromium and chromedriver are not both on the PATH");
  }

  /** Tries until it works: the page redraws by itself, and the stack takes its time. */
  static void eventually(ThrowingRunnable step) {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(200))
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(step);
  }

  void open(URI address) {
    driver.get(address.toString());
  }

  /** What each match shows, read at one moment. */
  List<String> texts(String selector) {
    Object found =
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)",
            selector);
    return ((List<?>) found).stream().map(String::valueOf).toList();
  }

  String text(String selector) {
    return String.join("\n", texts(selector));
  }

  void awaitText(String selector, String... parts) {
    eventually(() -> assertThat(text(selector)).as(selector).contains(parts));
  }

  void click(String selector) {
    eventually(() -> driver.findElement(By.cssSelector(selector)).click());
  }

  /** Clicks the first button or link with these words; an open dialog's comes first. */
  void press(String words) {
    String control = "//*[self::button or self::a][normalize-space()='" + words + "']";
    eventually(
        () ->
            driver
                .findElement(By.xpath((texts("dialog").isEmpty() ? "" : "//dialog") + control))
                .click());
  }

  void type(String field, String text) {
    eventually(
        () -> {
          var control = driver.findElement(By.name(field));
          control.clear();
          control.sendKeys(text);
        });
  }

  /** Fills in the dialog that one button opens, and submits it with another. */
  void form(String opener, Map<String, String> fields, String submit) {
    press(opener);
    fields.forEach(this::type);
    press(submit);
    eventually(() -> assertThat(texts("dialog")).isEmpty());
  }

  void drag(String selector, int pixels) {
    new Actions(driver)
        .clickAndHold(driver.findElement(By.cssSelector(selector)))
        .moveByOffset(pixels, 0)
        .release()
        .perform();
  }

  /** Sets the open form's time, which has no keys that work in every language. */
  void setTime(long millis) {
    driver.executeScript(
        "const at = arguments[0] - new Date(arguments[0]).getTimezoneOffset() * 60000;"
            + "document.querySelector('[name=at]').value = new Date(at).toISOString().slice(0, 16)",
        millis);
  }

  /** Clicks the QTc trend at a share of its width. */
  void clickTrend(double share) {
    var chart = driver.findElement(By.cssSelector(".trend .u-over"));
    int right = (int) ((share - 0.5) * chart.getSize().getWidth());
    new Actions(driver).moveToElement(chart, right, 0).click().perform();
  }

  /** Saves the page at desk and phone size, and fails if it scrolls sideways at either. */
  void photograph(String name) {
    for (int width : new int[] {320, 1400}) {
      driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of(
              "width",
              width,
              "height",
              width < 600 ? 2600 : 1700,
              "deviceScaleFactor",
              1,
              "mobile",
              false));
      driver.executeAsyncScript("setTimeout(() => requestAnimationFrame(arguments[0]), 200)");
      try {
        Path folder = Files.createDirectories(Path.of("target", "screenshots"));
        Files.write(
            folder.resolve(name + "-" + width + ".png"), driver.getScreenshotAs(OutputType.BYTES));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      eventually(
          () ->
              assertThat((Long) driver.executeScript("return document.documentElement.scrollWidth"))
                  .as(name)
                  .isLessThanOrEqualTo(width));
    }
  }

  /** Script errors and breaches of the content security policy; not failed requests. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("Failed to load resource"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static Optional<File> onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst();
  }
}
