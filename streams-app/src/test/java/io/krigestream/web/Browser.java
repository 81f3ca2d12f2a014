package io.krigestream.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.krigestream.testing.Deployment;
import io.krigestream.testing.Programs;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, as found on the PATH. It downloads nothing and reaches only this machine. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  /** It saves downloads in a folder. */
  Browser(Path downloads) {
    Path browser = Programs.require("chromium", "chromium-browser", "google-chrome");
    ChromeDriverService service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Programs.require("chromedriver").toFile())
            .build();
    ChromeOptions options = new ChromeOptions().setBinary(browser.toFile());
    options.addArguments(
        "--headless",
        "--window-size=1600,1100",
        "--force-device-scale-factor=1",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-first-run",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    driver = new ChromeDriver(service, options);
    driver.manage().timeouts().scriptTimeout(Deployment.PATIENCE);
    driver.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", "Asia/Kolkata"));
  }

  /** Loads a page afresh, even if only the part after "#" differs. */
  void open(URI page) {
    driver.get("about:blank");
    driver.get(page.toString());
  }

  String address() {
    return driver.getCurrentUrl();
  }

  /** Presses keys wherever the focus is. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Shows pages in a {@code light} or {@code dark} scheme, at a size in pixels. */
  void emulate(String scheme, int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  /** What axe-core finds wrong with the page's accessibility, and whether it scrolls sideways. */
  List<String> barriers() throws IOException {
    try (InputStream axe = Browser.class.getResourceAsStream("/axe.min.js")) {
      driver.executeCdpCommand(
          "Runtime.evaluate", Map.of("expression", new String(axe.readAllBytes(), UTF_8)));
    }
    List<?> found =
        (List<?>)
            driver.executeScript(
                """
            const { violations } = await axe.run({ preload: false, resultTypes: ['violations'] });
            const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
            return document.body.scrollWidth > innerWidth ? [...found, 'too wide'] : found;
            """);
    return found.stream().map(String::valueOf).toList();
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  /** Waits for a check to pass, while the page is redrawn under it. */
  void eventually(ThrowingRunnable check) {
    await()
        .atMost(Deployment.PATIENCE)
        .pollInSameThread()
        .ignoreExceptionsMatching(
            problem ->
                problem instanceof NoSuchElementException
                    || problem instanceof StaleElementReferenceException)
        .untilAsserted(check);
  }

  void awaitText(String selector, String... parts) {
    eventually(() -> assertThat(find(selector).getText()).contains(parts));
  }

  /** Clicks at a pixel, counted from the map's top left corner. */
  void clickMap(int x, int y) {
    WebElement map = find("#map");
    int middleX = map.getSize().getWidth() / 2;
    int middleY = map.getSize().getHeight() / 2;
    new Actions(driver).moveToElement(map, x - middleX, y - middleY).click().perform();
  }

  /** What is painted on one of the map's canvases. */
  BufferedImage canvas(String pane) throws IOException {
    WebElement canvas = find(".leaflet-" + pane + "-pane canvas");
    String address = (String) driver.executeScript("return arguments[0].toDataURL()", canvas);
    byte[] png = Base64.getDecoder().decode(address.substring(address.indexOf(',') + 1));
    return ImageIO.read(new ByteArrayInputStream(png));
  }

  /**
   * The console's messages, but for those about answers that the page expects, which ask for a
   * token.
   */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches(".*/api/v1/.* status of 401.*"))
        .toList();
  }

  /** Reading the console empties it. */
  void forgetComplaints() {
    complaints();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
