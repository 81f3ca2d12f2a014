package io.krigestream.web;

import static io.krigestream.export.Results.day;
import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.export.Results;
import io.krigestream.schemas.Clock;
import io.krigestream.schemas.Readings;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Drives the page in a browser, on a board that is filled without a broker. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PageIT {
  private static final String MORE_FIELDS =
      """
        wind:
          coordinates: planar
          quantity: direction
          window: {size: 1d, zone: Asia/Tokyo}
          targets: {grid: {bounds: [0, 0, 4, 4], cell: 1}}
        rain:
          coordinates: planar
          quantity: amount
          window: {size: 1d}
          targets: {grid: {bounds: [0, 0, 4, 4], cell: 1, tile: 2}}
        idle:
          coordinates: lonlat
          targets: {grid: {bounds: [0, 0, 4, 4], cell: 1}}
      http: {port: 0}
      """;
  private static final Surface.Grid SQUARE =
      new Surface.Grid(List.of(0.0, 0.0, 4.0, 4.0), 1, 4, 4, "planar", null);
  private static final int DAYS = 200;

  private Path folder;
  private Config config;
  private Board board;
  private MemoryFeed feed;
  private WebServer server;
  private Browser browser;

  @BeforeAll
  void start(@TempDir Path temporary) throws IOException {
    folder = temporary;
    browser = new Browser(folder);
    config = Town.config(folder, MORE_FIELDS);
    board = new Board(config.fields(), 1 << 30);
    feed = new MemoryFeed(board);
    Town town = new Town(feed);
    IntStream.range(0, DAYS).forEach(town::close);
    town.revise(3, 1, 30);
    town.health(Town.STUCK, "stuck", 4, 48);
    town.health(Town.SILENT, "silent", 3, 49);
    IntStream.range(0, 100).forEach(i -> town.health("far-" + i, "ok", 20, 60));
    server = serve();
  }

  private WebServer serve() {
    return new WebServer(config.http(), board, feed, new ApiTest.FixedProbes(true, true, ""));
  }

  @AfterEach
  void nothingWentWrong() {
    assertThat(browser.complaints()).isEmpty();
  }

  @AfterAll
  void stop() {
    if (browser != null) {
      browser.close();
    }
    if (server != null) {
      server.close();
    }
  }

  private void open(String choices) {
    open(server, choices);
  }

  private void open(WebServer from, String choices) {
    browser.emulate("light", 1500, 950);
    browser.open(URI.create("http://127.0.0.1:" + from.port() + "/#" + choices));
  }

  @Test
  void listsSortsAndFindsSensorsWhoseNamesStayText() throws IOException {
    open("field=town");
    browser.awaitText("#summary", "To visit: 1 stuck, 1 silent");
    browser.awaitText(
        "#method",
        "readings as they are",
        "north-east to south-west (45°)",
        Town.STUCK + " (stuck)",
        "fills in");
    browser.awaitText("#places", "37% of it above 50 (21% to 58%)");
    assertThat(browser.barriers()).isEmpty();

    browser.find("[data-tab=sensors]").click();
    browser.awaitText("#row-count", "1–50 of 125 sensors");
    browser.awaitText("tbody tr", Town.STUCK, "stuck", "19 Jul 2005", "left out", "+796");
    browser.find("tbody button").click();
    browser.awaitText(
        "#details", "Sensor " + Town.STUCK, "left out of the map", "<b>Seen</b> stuck.");
    browser.eventually(
        () ->
            assertThat(browser.count("#history .reading.left-out"))
                .isEqualTo(History.MOST_WINDOWS));
    assertThat(browser.count("img[src=x], main u, #details b")).isZero();
    browser.emulate("dark", 390, 800);
    assertThat(browser.barriers()).isEmpty();

    browser.find("[data-sort=sensor] button").click();
    browser.find("#later-rows").click();
    browser.awaitText("#row-count", "51–100");
    browser.awaitText("tbody tr", "far-53");
    browser.find("#search").sendKeys("R-99");
    browser.awaitText("#row-count", "1 sensor");
    browser.find("tbody button").click();
    browser.eventually(
        () -> assertThat(browser.address()).contains("sensor=far-99", "view=20,60,"));
  }

  @Test
  void goesStepsAndPlaysThroughWindowsThatAreNotKept() {
    open("field=town&window=2005-01-04T12:00:00Z&at=0.5,51.5");
    browser.awaitText("#window", "Tuesday, 4 January 2005", "revision 1");
    browser.awaitText("#estimate .value", "30.5");

    browser.press(Keys.ARROW_LEFT);
    browser.awaitText("#window", "3 January 2005");
    browser.awaitText("#estimate .value", "2.5");
    assertThat(browser.address()).contains("window=2005-01-03T00:00:00Z", "at=0.5,51.5");
    browser.press(Keys.HOME);
    browser.awaitText("#window", "Saturday, 1 January 2005");
    browser.press(" ");
    browser.eventually(
        () -> assertThat(browser.find("#window").getText()).doesNotContain(" 1 Jan", " 2 Jan"));
    browser.press(Keys.END);
    browser.awaitText("#window", "19 July 2005");
    assertThat(browser.find("#play").getAccessibleName()).isEqualTo("Play");

    browser.find("#span option[value='366']").click();
    browser.awaitText("#history", "1 Jan 2005", "19 Jul 2005");
    // The second of February is typed alike whether the day or the month comes first.
    browser.find("#go-to").sendKeys("0202");
    browser.awaitText("#window", "2 February 2005");
    browser.find("#zone").click();
    browser.awaitText("#window", "2 Feb 2005, 05:30");
  }

  @Test
  void downloadsTheWindowThatIsShown() {
    open("field=town&window=2005-01-06");
    browser.awaitText("#window", "6 January 2005");
    browser.find("#downloads summary").click();
    browser.find("[data-file='readings.csv']").click();
    browser.eventually(
        () ->
            assertThat(folder.resolve("town-2005-01-06T000000Z-readings.csv"))
                .content()
                .contains("2005-01-06", "'" + Town.STUCK));

    browser.find("#downloads summary").click();
    browser.find("[data-file='surface.tif']").click();
    browser.eventually(
        () -> assertThat(folder.resolve("town-2005-01-06T000000Z-surface.tif")).isNotEmptyFile());
  }

  @Test
  void drawsCoastsAndADarkRampForExceedanceAtTheViewInTheAddress() throws IOException {
    // The middle of this view is the coast of the Bay of Biscay, with the sea to the west.
    open("field=town&layer=exceedance&threshold=500&view=-1.2,44.5,7");
    browser.emulate("dark", 1500, 950);

    browser.eventually(
        () -> {
          BufferedImage land = browser.canvas("land");
          int middle = land.getHeight() / 2;
          assertThat(land.getRGB(land.getWidth() / 2 - 30, middle)).isEqualTo(0xff0f141b);
          assertThat(land.getRGB(land.getWidth() / 2 + 30, middle)).isEqualTo(0xff1c232d);
          assertThat(browser.canvas("surface").getRGB(land.getWidth() - 5, middle))
              .isEqualTo(0xff2b3a4e);
        });
    browser.awaitText(".leaflet-control-attribution", "Natural Earth");
    browser.awaitText(".leaflet-control-scale", "km");
  }

  @Test
  void directionsHaveAWheelAmountsAreDryAndTilesThatAreBehindAreMarked() {
    publishLive("wind", Results.tiles("wind", 0, SQUARE, 4));
    List<Surface> dry = Results.tiles("rain", 0, SQUARE, 2);
    dry.forEach(tile -> Arrays.fill(tile.value(), 0));
    publishLive("rain", dry);

    open("field=wind&layer=exceedance");
    browser.awaitText("#wheel", "N", "E", "S", "W");
    browser.awaitText("#heading", "Asia/Tokyo", "1 Jan 2005, 09:00");
    assertThat(browser.find("[data-layer=exceedance]").isDisplayed()).isFalse();

    open("field=rain&at=2.5,1.5");
    browser.awaitText("#dry-key", "Dry");
    browser.awaitText("#estimate", "Dry");
    assertThat(browser.find(".leaflet-control-scale").getText()).matches("[0-9.]+");
    assertThat(browser.find("#notice").getText()).isEmpty();
    feed.publish(Topic.SURFACES, "rain/0-0", Results.tiles("rain", 1, SQUARE, 2).get(0));
    browser.awaitText("#notice", "Hatched parts are behind");
  }

  private void publishLive(String field, List<Surface> tiles) {
    double[] one = {1};
    feed.publish(
        Topic.READINGS,
        field,
        new Readings(
            1, field, day(0), day(1), "c", false, 1, List.of("a"), one, one, one, new boolean[1]));
    tiles.forEach(tile -> feed.publish(Topic.SURFACES, field + "/" + tile.tile(), tile));
  }

  @Test
  void saysWhatAnOverdueFinalWaitsForAndNoticesAnOutage() {
    try (WebServer brief = serve()) {
      open(brief, "field=idle");
      browser.awaitText("#empty", "Waiting for the first reading");
      feed.publish(
          Topic.CLOCK,
          "idle",
          new Clock(
              1,
              "idle",
              new Clock.Waiting(day(1), "sensors", "<i>1 of 4</i> have"),
              1,
              List.of(new Clock.Offset("<i>fast</i>", 3 * 86_400))));

      browser.awaitText(
          "#warning", "2 Jan 2005, 00:00 UTC", "waits for more sensors to report: <i>1 of 4</i>");
      browser.awaitText("#clocks", "<i>fast</i> is 3 days ahead");
      assertThat(browser.complaints()).isEmpty();
    }
    browser.awaitText("#state", "Connection lost");
    browser.open(URI.create("about:blank"));
    browser.forgetComplaints();
  }
}
