package io.krigestream.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.schemas.Topic;
import io.krigestream.testing.MessageSchemas;
import io.krigestream.testing.RunningService;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Drives the page in a browser while readings flow through a broker and the service. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DashboardIT {
  // With one sensor and everything given, a cell's value is 10 + (reading - 10) exp(-h / range).
  private static final String FIELDS =
      """
      http: {port: 0, token: open-sesame}
      fields:
        now:
          coordinates: lonlat
          unit: <i>ppb</i>
          window: {size: 1h, combine: latest}
          trend: {type: known, mean: 10}
          covariance: {nugget: 0, partialSill: 25, range: 600km}
          targets: {grid: {bounds: [0, 30, 40, 74], cell: 2, tile: 8}}
        past:
          coordinates: planar
          window: {size: 1d, grace: 0s, idle: 1s, revise: 7d}
          trend: {type: known, mean: 10}
          covariance: {nugget: 0, partialSill: 25, range: 300}
          alerts: {thresholds: [50]}
          targets:
            points: places.csv
            grid: {bounds: [180000, 330000, 181000, 330500], cell: 100}
      """;

  private Browser browser;
  private RunningService service;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    browser = new Browser(folder);
    Files.writeString(folder.resolve("places.csv"), "id,x,y\n<u>Mill</u>,180250,330350\n");
    service = RunningService.start(folder, FIELDS);
    browser.open(service.url("/"));
    browser.awaitText("#sign-in", "needs a token");
    browser.find("#token").sendKeys("open-sesame", Keys.ENTER);
    browser.awaitText("#fields", "now", "past");
  }

  @AfterAll
  void stop() {
    if (browser != null) {
      browser.close();
    }
    if (service != null) {
      service.close();
    }
  }

  private void openField(int position) {
    browser.find("#fields button:nth-child(" + position + ")").click();
    browser.awaitText("#empty", "Waiting for the first reading");
  }

  @Test
  void aNewReadingChangesTheMapAndAClickGivesTheRightNumber() throws IOException {
    openField(1);
    sendNow(90);
    browser.awaitText("#state", "Live");
    browser.eventually(() -> assertThat(isWhollyPainted()).isTrue());
    Rectangle grid = painted(browser.canvas("surface"));

    // The darkest cell lies under the sensor's dot, where Mercator's formula puts both.
    Point sensor = mercator(grid, 21, 53);
    browser.eventually(
        () -> assertThat(browser.canvas("marks").getRGB(sensor.x, sensor.y) >>> 24).isEqualTo(255));
    browser.eventually(
        () -> assertThat(green(mercator(grid, 21, 55))).isGreaterThan(green(sensor)));
    assertThat(green(mercator(grid, 21, 51))).isGreaterThan(green(sensor));

    // From 21°E 53°N to 25°E 49°N, the chord is 525,839 m.
    double correlation = Math.exp(-525_839 / 600e3);
    Point cell = mercator(grid, 25, 49);
    browser.clickMap(cell.x, cell.y);
    awaitValue(10 + 80 * correlation);
    double deviation = 5 * Math.sqrt(1 - correlation * correlation);
    browser.awaitText("#estimate", String.format(Locale.ROOT, "%.2f", deviation));

    int before = green(cell);
    sendNow(45);
    awaitValue(10 + 35 * correlation);
    browser.eventually(() -> assertThat(green(cell)).isNotEqualTo(before));

    browser.find("#close-details").click();
    browser.clickMap(sensor.x, sensor.y);
    browser.awaitText("#details", "Sensor <img src=x>", "45.0 <i>ppb</i>");
    assertThat(browser.count("img[src=x]")).isZero();
    MessageSchemas.assertFit("readings", service.read(Topic.READINGS, JsonNode.class));
    MessageSchemas.assertFit("surface", service.read(Topic.SURFACES, JsonNode.class));
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void showsClosedWindowsAlertsAndRejectsOfAPlanarField() throws IOException {
    openField(2);
    for (int day = 1; day <= 3; day++) {
      service.send(
          "a",
          """
          {"field":"past","sensor":"a","time":"2005-01-0%d","x":180250,"y":330350,"value":%d}"""
              .formatted(day, 20 * day));
    }
    service.send("b", "<script>document.title='x'</script>");
    browser.awaitText("#alerts", "Now likely above 50: <u>Mill</u>");
    browser.awaitText("#rejected", "malformed", "<script>document.title");
    browser.awaitText("#model", "Exponential variogram");
    browser.awaitText("#window", "3 January 2005");
    browser.eventually(() -> assertThat(browser.count("#means i[style*=height]")).isEqualTo(3));
    assertThat(browser.count("u, main script")).isZero();
    MessageSchemas.assertFit("rejected", service.read(Topic.REJECTED, JsonNode.class));

    service.send(
        "a",
        """
        {"field":"past","sensor":"a","time":"2005-01-03","x":180250,"y":330350,"value":61}""");
    browser.awaitText("#window", "3 January 2005", "revision 1");

    browser.find("#slider").sendKeys(Keys.HOME);
    browser.awaitText("#window", "1 January 2005");
    Rectangle grid = painted(browser.canvas("surface"));
    // The cell 300 east and 200 south of the sensor.
    browser.clickMap(grid.x + grid.width * 55 / 100, grid.y + grid.height * 7 / 10);
    awaitValue(10 + 10 * Math.exp(-Math.hypot(300, 200) / 300));
    service.send(
        "a",
        """
        {"field":"past","sensor":"a","time":"2005-01-01","x":180250,"y":330350,"value":35}""");
    browser.awaitText("#window", "1 January 2005", "revision 1");
    awaitValue(10 + 25 * Math.exp(-Math.hypot(300, 200) / 300));

    browser.find("[data-layer=exceedance]").click();
    browser.awaitText("#legend", "Chance of more than", "approximate");
    browser.find("[data-layer=value]").click();
    assertThat(browser.complaints()).isEmpty();
  }

  private void sendNow(int value) {
    service.send(
        "a",
        "{\"field\":\"now\",\"sensor\":\"<img src=x>\",\"lon\":21,\"lat\":53,\"value\":"
            + value
            + "}");
  }

  private void awaitValue(double expected) {
    browser.eventually(
        () ->
            assertThat(Double.parseDouble(browser.find("#estimate .value").getText()))
                .isCloseTo(expected, within(0.051)));
  }

  /** All palettes lose green as they darken. */
  private int green(Point pixel) throws IOException {
    return (browser.canvas("surface").getRGB(pixel.x, pixel.y) >> 8) & 0xff;
  }

  /** Whether all of the lon/lat grid's tiles are there. */
  private boolean isWhollyPainted() throws IOException {
    BufferedImage canvas = browser.canvas("surface");
    Rectangle box = painted(canvas);
    double shape = (northing(74) - northing(30)) / Math.toRadians(40);
    return Math.abs(box.height - shape * box.width) < 4
        && box.height > canvas.getHeight() * 0.9
        && Arrays.stream(
                canvas.getRGB(box.x + 1, box.y, box.width - 2, box.height, null, 0, box.width - 2))
            .allMatch(pixel -> pixel >>> 24 == 255);
  }

  private static Rectangle painted(BufferedImage canvas) {
    Rectangle box = new Rectangle(0, 0, -1, -1);
    for (int y = 0; y < canvas.getHeight(); y++) {
      for (int x = 0; x < canvas.getWidth(); x++) {
        if (canvas.getRGB(x, y) >>> 24 != 0) {
          box.add(new Rectangle(x, y, 1, 1));
        }
      }
    }
    return box;
  }

  private static Point mercator(Rectangle grid, double lon, double lat) {
    double down = (northing(74) - northing(lat)) / (northing(74) - northing(30));
    return new Point((int) (grid.x + grid.width * lon / 40), (int) (grid.y + grid.height * down));
  }

  private static double northing(double lat) {
    return Math.log(Math.tan(Math.PI / 4 + Math.toRadians(lat) / 2));
  }
}
