package io.krigestream.web;

import static io.krigestream.export.Results.day;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.krigestream.export.Results;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Old windows and the list of sensors, through the real server. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArchiveTest {
  private static final int DAYS = 900;

  private final HttpClient client = HttpClient.newHttpClient();
  private MemoryFeed feed;
  private Town town;
  private WebServer server;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    Config config = Town.config(folder, "http: {port: 0}");
    Board board = new Board(config.fields(), 1 << 30);
    feed = new MemoryFeed(board);
    town = new Town(feed);
    for (int day = 0; day < DAYS; day++) {
      if (day < 300 || day >= 600 || day % 150 == 0) {
        town.close(day);
      }
      feed.publish(Topic.SURFACES_FINAL, "town/0-0", "not a surface".getBytes(UTF_8));
      feed.publish(Topic.QUALITY, "other", Results.prediction("other", DAYS - day, "a", 1));
    }
    feed.expire(Topic.PREDICTIONS_FINAL, 20);
    town.health(Town.STUCK, "stuck", 4, 48);
    town.health(Town.SILENT, "silent", 3, 49);
    town.health("s-0-0", "ok", 2, 46);
    server = new WebServer(config.http(), board, feed, new ApiTest.FixedProbes(true, true, ""));
  }

  @AfterAll
  void stop() {
    server.close();
  }

  private JsonNode get(String path) throws Exception {
    URI address = URI.create("http://127.0.0.1:" + server.port() + "/api/v1/fields/town" + path);
    return new ObjectMapper()
        .readTree(
            client.send(HttpRequest.newBuilder(address).build(), BodyHandlers.ofString()).body());
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 21, 119, 205, 299, 300, 450, 600, 779, 780})
  void findsAnyWindowThatTheTopicsHold(int day) throws Exception {
    String window = "window=" + day(day).plusSeconds(3600);

    assertThat(get("/value?lon=6.2&lat=45&" + window).get("value").asDouble()).isEqualTo(day + 6.5);
    assertThat(get("/predictions?" + window).at("/0/value").asDouble()).isEqualTo(day + 3);
    assertThat(get("/readings?" + window).at("/value/0").asDouble()).isEqualTo(day + 2);
    assertThat(get("/model?" + window).get("model").asText()).isEqualTo("m" + day / 10 * 10);
  }

  @Test
  void readsLittleOfTheTopicsForAWindow() throws Exception {
    get("/readings?window=" + day(700));
    long before = feed.recordsRead();

    assertThat(get("/value?lon=6.2&lat=45&window=" + day(701)).get("value").asDouble())
        .isEqualTo(707.5);
    assertThat(feed.recordsRead() - before).isBetween(6L, DAYS / 3L);
  }

  @ParameterizedTest
  @CsvSource({"-9000, 20", "5, 20", "299, 299", "449, 300", "599, 450", "5000, 899"})
  void namesTheNearestWindowAcrossGapsAndExpiredRecords(int asked, int nearest) throws Exception {
    assertThat(get("?window=" + day(asked)).at("/shown/windowStart").asText())
        .isEqualTo(day(nearest).toString());
  }

  @Test
  void saysThatAWindowIsGoneOrNeverWas() throws Exception {
    for (int day : new int[] {19, 449}) {
      assertThat(get("/readings?window=" + day(day)).get("message").asText())
          .contains("no window that the topics still hold");
    }
    assertThat(get("?window=%2B999999999-01-01").get("message").asText())
        .containsAnyOf("too far", "overflow");
  }

  @Test
  void anOldWindowFollowsItsRevisions() throws Exception {
    String cell = "/value?lon=0.5&lat=51.5&window=" + day(50);
    assertThat(get(cell).get("value").asDouble()).isEqualTo(50.5);

    town.revise(50, 1, 7);
    town.revise(50, 2, 8);

    assertThat(get(cell).get("value").asDouble()).isEqualTo(8.5);
    assertThat(get("?window=" + day(50)).at("/shown/revision").asInt()).isEqualTo(2);
    assertThat(
            get("/history?lon=0.5&lat=51.5&from=%s&to=%s".formatted(day(49), day(51)))
                .findValuesAsText("value"))
        .containsExactly("49.5", "8.5", "51.5");
  }

  @Test
  void aHistoryJoinsOldWindowsToKeptOnesAndThinsALongSpan() throws Exception {
    assertThat(
            get("/history?lon=6.2&lat=45&from=%s&to=%s".formatted(day(700), day(790)))
                .findValues("value"))
        .extracting(JsonNode::asDouble)
        .containsExactlyElementsOf(
            IntStream.rangeClosed(700, 790).mapToObj(day -> day + 6.5).toList());
    assertThat(
            get("/history?lon=6.2&lat=45&to=%s&from=1970-01-01".formatted(day(779)))
                .findValues("value"))
        .extracting(JsonNode::asDouble)
        .startsWith(26.5, 28.5)
        .contains(456.5)
        .endsWith(784.5);
  }

  @Test
  void listsSensorsWithTheirHealthAndDeparture() throws Exception {
    JsonNode all = get("/sensors?limit=3");

    assertThat(all.get("matching").asInt()).isEqualTo(25);
    assertThat(all.get("sensors").findValuesAsText("sensor"))
        .containsExactly(Town.STUCK, Town.SILENT, "s-0-0");
    assertThat(all.findValuesAsText("role")).containsExactly("left-out", "filled", "reporting");
    // By symmetry, the neighbours of the middle sensor suggest the temperature there.
    assertThat(all.at("/sensors/0/departure").asDouble())
        .isCloseTo(999 - (DAYS - 1 + 4), within(0.05));
    assertThat(all.findValuesAsText("lastSeen"))
        .containsExactly(day(DAYS - 1).toString(), day(0).toString(), day(DAYS - 1).toString());
    assertThat(
            get("/sensors?search=S-4&sort=sensor&reverse=true&offset=3")
                .get("sensors")
                .findValuesAsText("sensor"))
        .containsExactly("s-4-1", "s-4-0");
    assertThat(
            get("/sensors?sort=departure&reverse=true&offset=23")
                .get("sensors")
                .findValuesAsText("sensor"))
        .containsExactly(Town.STUCK, Town.SILENT);
  }

  @Test
  void givesASensorsReadingsBesideWhatItsNeighboursSuggested() throws Exception {
    JsonNode history =
        get(
            "/history?sensor=%s&from=%s&to=%s"
                .formatted(URLEncoder.encode(Town.STUCK, UTF_8), day(100), day(101)));

    assertThat(history).hasSize(2);
    assertThat(history.at("/1/value").asDouble()).isCloseTo(105, within(0.05));
    assertThat(history.at("/1/reading/value").asDouble()).isEqualTo(999);
  }
}
