package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** One headless Chromium for all tests. It finds things as a user does: by their words. */
final class Browser {

  /** Held, or its level would be forgotten. It warns of a DevTools binding that no test uses. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private static Browser shared;

  final ChromeDriver driver;

  private Browser(File chromium, File chromedriver) {
    SELENIUM.setLevel(Level.SEVERE);
    var options =
        new ChromeOptions()
            .setBinary(chromium)
            .addArguments(
                "--headless",
                "--window-size=1400,1000",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium will not start as root with its sandbox on.
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver).build(), options);
    // Far from every plan, so that a time shown in the device's zone cannot pass.
    driver.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", "Asia/Tokyo"));
    Runtime.getRuntime().addShutdownHook(new Thread(driver::quit));
  }

  /** Skips the calling test where there is no Chromium, except in CI. */
  static synchronized Browser shared() {
    if (shared == null) {
      Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
      Optional<File> chromedriver = onPath("chromedriver");
      boolean found = chromium.isPresent() && chromedriver.isPresent();
      String missing = "The browser tests need chromium and chromedriver on the PATH.";
      assumeTrue(found || "true".equals(System.getenv("CI")), missing);
      assertThat(found).as(missing).isTrue();
      shared = new Browser(chromium.orElseThrow(), chromedriver.orElseThrow());
    }
    return shared;
  }

  private static Optional<File> onPath(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                    .map(folder -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }

  /** Leaves the page, and forgets the session. */
  void leave() {
    driver.get("about:blank");
    driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
  }

  /** Clicks the button, link or choice whose text or accessible name is this. */
  void click(String words) {
    String named =
        "[normalize-space()=\"%1$s\" or @aria-label=\"%1$s\" or *[normalize-space(text())=\"%1$s\"]]"
            .formatted(words);
    eventually(
        () ->
            front()
                .findElement(
                    By.xpath(
                        ".//*[self::button or self::a or self::summary or self::label]" + named))
                .click());
  }

  void type(String label, String text) {
    eventually(() -> field(label).sendKeys(text));
  }

  /** Sets a date and time, whose keystrokes would depend on the browser's language. */
  void pickTime(String label, String localTime) {
    eventually(
        () -> driver.executeScript("arguments[0].value = arguments[1]", field(label), localTime));
  }

  void choose(String label, String option) {
    eventually(
        () ->
            field(label)
                .findElement(By.xpath("option[starts-with(., \"%s\")]".formatted(option)))
                .click());
  }

  WebElement field(String label) {
    return front()
        .findElement(
            By.xpath(
                ".//label[span[starts-with(., \"%s\")]]/*[self::input or self::select or self::textarea]"
                    .formatted(label)));
  }

  /** The open dialog, or else the page. */
  private WebElement front() {
    List<WebElement> dialogs = driver.findElements(By.cssSelector("dialog[open]"));
    return dialogs.isEmpty()
        ? driver.findElement(By.tagName("body"))
        : dialogs.get(dialogs.size() - 1);
  }

  /** Waits until what the selector finds shows each of the texts. */
  void sees(String selector, String... texts) {
    eventually(() -> assertThat(text(selector)).contains(texts));
  }

  void seesIn(String section, String... texts) {
    sees("section[aria-label=\"" + section + "\"]", texts);
  }

  void seesNo(String selector) {
    eventually(() -> assertThat(driver.findElements(By.cssSelector(selector))).isEmpty());
  }

  String text(String selector) {
    return driver.findElement(By.cssSelector(selector)).getText().replaceAll("\\s+", " ");
  }

  /** Script errors, policy violations and failed requests since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  void eventually(ThrowingRunnable check) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .atMost(Duration.ofSeconds(20))
        .untilAsserted(
            () -> {
              try {
                check.run();
              } catch (WebDriverException notYet) {
                throw new AssertionError(
                    notYet.getRawMessage() + " The page shows: " + text("body"), notYet);
              }
            });
  }
}
