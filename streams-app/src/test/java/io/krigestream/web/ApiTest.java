package io.krigestream.web;

import static io.krigestream.export.Results.day;
import static io.krigestream.web.Boards.record;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.krigestream.export.Results;
import io.krigestream.schemas.Health;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Readings;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import io.krigestream.settings.ConfigException;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real server, on a board that is filled without a broker. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ApiTest {
  private static final String PM10 = "/api/v1/fields/pm10";
  private static final String TOKEN = "open-sesame";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Probes probes = new FixedProbes(true, false, "up 1\n");
  private Config config;
  private Board board;
  private WebServer server;

  record FixedProbes(boolean live, boolean ready, String metrics) implements Probes {}

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    config = Boards.config(folder, "http: {port: 0, token: " + TOKEN + "}");
    board = new Board(config.fields(), 1 << 30);
    IntStream.range(0, 3).forEach(day -> Boards.publishDay(board, day));
    Readings sensors =
        new Readings(
            1,
            "pm10",
            day(2),
            day(3),
            "c",
            true,
            1,
            List.of("=cmd"),
            new double[] {171},
            new double[] {-1},
            new double[] {-7},
            new boolean[] {true});
    board.acceptNew(Topic.READINGS, record("pm10", 0, sensors));
    board.acceptNew(Topic.MODELS, record("pm10", 0, model(1)));
    board.acceptNew(Topic.MODELS, record("pm10", 1, model(2)));
    board.acceptNew(Topic.REJECTED, record(null, 0, Results.rejected("pm10", "<script>")));
    board.acceptNew(Topic.HEALTH, record("pm10/a", 3, health("a", "ok")));
    board.acceptOld(Topic.HEALTH, record("pm10/a", 0, health("a", "silent")));
    board.acceptNew(Topic.HEALTH, record("pm10/=cmd/1", 4, health("=cmd/1", "stuck")));
    board.acceptNew(Topic.HEALTH, new ConsumerRecord<>("topic", 0, 5, "pm10/gone", null));
    board.acceptOld(Topic.HEALTH, record("pm10/gone", 1, health("gone", "silent")));
    server = serve(config.http());
  }

  private WebServer serve(Config.Http http) {
    return new WebServer(http, board, new MemoryFeed(board), probes);
  }

  @AfterAll
  void stop() {
    server.close();
  }

  /** Exponential, with a nugget of 1, a partial sill of 2, and ranges of 100 east and 50 north. */
  private static Model model(int day) {
    double none = Double.NaN;
    return new Model(
        1,
        "pm10",
        day(day),
        day(day + 1),
        "c",
        "m" + day,
        "reml",
        "ok",
        null,
        "exponential",
        1,
        2,
        100,
        300,
        none,
        List.of(new Model.Structure("exponential", 2, 100, 300, none)),
        new Model.Anisotropy(90, 0.5),
        new Model.Trend("constant", List.of()),
        Map.of(),
        Map.of(),
        none,
        none,
        none,
        1,
        9,
        List.of(new Model.Bin(null, 100, 2.2, 30)),
        List.of());
  }

  private static Health health(String sensor, String state) {
    return new Health(
        1, "pm10", day(2), day(3), "c", sensor, 171.0, -1.0, null, null, state, day(1), day(2),
        true, "Seen.");
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path));
  }

  private <T> HttpResponse<T> get(String path, HttpResponse.BodyHandler<T> body) throws Exception {
    return client.send(request(path).header("Authorization", "Bearer " + TOKEN).build(), body);
  }

  private JsonNode json(String path) throws Exception {
    HttpResponse<String> response = get(path, BodyHandlers.ofString());
    assertThat(response.statusCode()).as(path).isEqualTo(200);
    return new ObjectMapper().readTree(response.body());
  }

  private int status(HttpRequest.Builder request) throws Exception {
    return client.send(request.build(), BodyHandlers.discarding()).statusCode();
  }

  private Set<String> routes() {
    Feed feed = new MemoryFeed(board);
    Api api = new Api(board, config.http(), new Events(board, feed), feed, new Archive(feed));
    return WebServer.routes(api, new Guard(config.http()), probes).keySet();
  }

  @ParameterizedTest
  @CsvSource({
    "lon=173.5&lat=-2.5, 2003.002",
    "lon=-175.5&lat=-7.5, 2014.007",
    "lon=186&lat=-8, 2015.007",
    "lon=173.5&lat=-2.5&window=2005-01-02, 1003.002"
  })
  void givesTheCellAtAPositionOnEitherSideOfTheAntimeridian(String query, double value)
      throws Exception {
    assertThat(json(PM10 + "/value?" + query).get("value").asDouble()).isEqualTo(value);
  }

  @Test
  void labelsWhatItDerivesAndPassesOnWhatWasPublished() throws Exception {
    JsonNode cell = json(PM10 + "/value?lon=180.5&lat=-0.5&window=2005-01-01&threshold=12");
    JsonNode place = json(PM10 + "/value?target=" + URLEncoder.encode(Boards.TARGET, UTF_8));

    assertThat(cell.get("lower").asDouble()).isCloseTo(10 - 1.959964 * 2, within(1e-5));
    assertThat(cell.get("approximateInterval").asBoolean()).isTrue();
    assertThat(cell.get("approximateMedian").asBoolean()).isTrue();
    assertThat(cell.get("median")).isEqualTo(cell.get("value"));
    assertThat(cell.at("/exceedance/0/probability").asDouble()).isCloseTo(0.158655, within(1e-5));
    assertThat(cell.at("/exceedance/0/approximate").asBoolean()).isTrue();
    assertThat(place.get("lower").asDouble()).isEqualTo(37);
    assertThat(place.get("approximateInterval").asBoolean()).isFalse();
    assertThat(place.at("/exceedance/0"))
        .hasToString("{\"threshold\":50.0,\"probability\":0.25,\"approximate\":false}");
  }

  @Test
  void givesACellsHistory() throws Exception {
    assertThat(json(PM10 + "/history?lon=173.5&lat=-0.5").findValuesAsText("value"))
        .containsExactly("3.0", "1003.0", "2003.0");
  }

  @Test
  void givesTheModelInForceWithACurveAlongEachAxis() throws Exception {
    JsonNode variogram = json(PM10 + "/variogram?window=2005-01-02");

    assertThat(json(PM10 + "/model").get("model").asText()).isEqualTo("m2");
    assertThat(variogram.get("model").asText()).isEqualTo("m1");
    double distance = variogram.at("/curves/0/distance/40").asDouble();
    assertThat(variogram.at("/curves/0/gamma/40").asDouble())
        .isCloseTo(3 - 2 * Math.exp(-distance / 100), within(1e-9));
    assertThat(variogram.at("/curves/1/gamma/40").asDouble())
        .isCloseTo(3 - 2 * Math.exp(-distance / 50), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "min=2005&max=2006, e9f6e1, 35175c",
    "layer=deviation&min=0&max=1, 1d2458, 1d2458",
    "layer=exceedance&threshold=2008, e4edf1, 6e1030"
  })
  void drawsEachLayer(String query, String west, String east) throws Exception {
    BufferedImage image =
        ImageIO.read(get(PM10 + "/surface.png?" + query, BodyHandlers.ofInputStream()).body());

    assertThat(Integer.toHexString(image.getRGB(1, 0))).isEqualTo("ff" + west);
    assertThat(Integer.toHexString(image.getRGB(15, 7))).isEqualTo("ff" + east);
  }

  @Test
  void listsEachSensorsLastStateWithTheFaultyFirst() throws Exception {
    JsonNode all = json(PM10 + "/health");
    assertThat(all.get("sensors").findValuesAsText("sensor")).containsExactly("=cmd/1", "a");
    assertThat(all.at("/counts/ok").asInt()).isEqualTo(1);
    assertThat(all.at("/counts/silent").asInt()).isZero();
    assertThat(json(PM10 + "/health?state=ok").get("sensors").findValuesAsText("sensor"))
        .containsExactly("a");
    assertThat(
            status(
                request(PM10 + "/health?state=broken").header("Authorization", "Bearer " + TOKEN)))
        .isEqualTo(400);
    assertThat(get(PM10 + "/health.csv?limit=1", BodyHandlers.ofString()).body().lines())
        .containsExactly(
            "field,sensor,state,since,lastSeen,used,message,lon,lat",
            "pm10,'=cmd/1,stuck,%s,%s,true,Seen.,171.0,-1.0".formatted(day(1), day(2)));
  }

  @Test
  void keepsNamesAsTextInCsv() throws Exception {
    assertThat(get(PM10 + "/readings.csv", BodyHandlers.ofString()).body())
        .contains(",'=cmd,-7.0,");
    assertThat(get(PM10 + "/predictions.csv", BodyHandlers.ofString()).body())
        .contains(",'=<b>Town");
  }

  @ParameterizedTest
  @CsvSource({
    "pm25, 404, no field pm25",
    "pm10/value, 400, lon and lat",
    "pm10/value?lon=NaN&lat=0, 400, lon must be a number",
    "pm10/value?lon=10&lat=0, 404, no cell",
    "pm10/value?target=nowhere, 404, no target nowhere",
    "pm10/surface.tif?window=2004-01-01, 404, no window",
    "pm10/surface.png?window=noon, 400, such as 2005-01-31",
    "pm10/surface.png?layer=pink, 400, layer must be",
    "pm10/surface.png?min=2&max=1, 400, min must be below max",
    "pm10/predictions?limit=0, 400, limit must be",
    "quiet/surface.png, 404, no grid",
    "quiet/value?target=p, 404, yet",
    "quiet/model, 404, when a window closes"
  })
  void saysWhatIsWrongWithARequest(String path, int status, String cause) throws Exception {
    HttpResponse<String> response = get("/api/v1/fields/" + path, BodyHandlers.ofString());

    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(response.headers().firstValue("Content-Type")).contains("application/json");
    assertThat(new ObjectMapper().readTree(response.body()).get("message").asText())
        .contains(cause);
  }

  @Test
  void demandsTheTokenForAllButHealthAndThePagesFiles() throws Exception {
    for (String route : routes()) {
      String path = route.replace("{field}", "pm10");
      if (!path.startsWith("/health/")) {
        assertThat(status(request(path))).as(path).isEqualTo(401);
        assertThat(status(request(path).header("Authorization", "Bearer open"))).isEqualTo(401);
      }
    }
    assertThat(status(request("/health/live"))).isEqualTo(200);
    assertThat(status(request("/health/ready"))).isEqualTo(503);
    assertThat(status(request("/health/ready").method("HEAD", HttpRequest.BodyPublishers.noBody())))
        .isEqualTo(503);
    assertThat(status(request("/leaflet/dist/leaflet.js"))).isEqualTo(200);
    assertThat(get("/metrics", BodyHandlers.ofString()).body()).isEqualTo("up 1\n");
    HttpResponse<String> page = client.send(request("/").build(), BodyHandlers.ofString());
    assertThat(page.body()).contains("<title>Krigestream</title>");
    assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
        .startsWith("default-src 'self'");
  }

  @Test
  void isReadOnly() throws Exception {
    assertThat(status(request(PM10).header("Authorization", "Bearer " + TOKEN).DELETE()))
        .isEqualTo(405);
  }

  @Test
  void openApiDescribesEveryRouteAndItsAnswer() throws Exception {
    JsonNode document = json("/api/v1/openapi.json");
    JsonNode paths = document.get("paths");
    assertThat(paths.fieldNames()).toIterable().containsExactlyInAnyOrderElementsOf(routes());

    // References are resolved against the documents as the server hands them out.
    SchemaRegistry registry =
        SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12, builder -> builder.schemas(this::document));
    for (String route : routes()) {
      if (route.endsWith("/events") || route.startsWith("/health/")) {
        continue;
      }
      HttpResponse<String> response =
          get(route.replace("{field}", "pm10") + "?lon=173&lat=-2", BodyHandlers.ofString());
      String type = paths.get(route).at("/get/responses/200/content").fieldNames().next();
      assertThat(response.statusCode()).as(route).isEqualTo(200);
      assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith(type);
      if (type.equals("application/json")) {
        ObjectNode schema =
            paths.get(route).at("/get/responses/200/content/application~1json/schema").deepCopy();
        schema.set("$defs", document.at("/components/schemas"));
        schema.put("$id", request("/api/v1/answer.json").build().uri().toString());
        assertThat(
                registry
                    .getSchema(schema.toString().replace("#/components/schemas", "#/$defs"))
                    .validate(response.body(), InputFormat.JSON))
            .as(route)
            .isEmpty();
      }
    }
  }

  private String document(String address) {
    try {
      return json(URI.create(address).getPath()).toString();
    } catch (Exception problem) {
      throw new IllegalStateException(problem);
    }
  }

  @Test
  @Timeout(120)
  void streamsChangesAndMergesABurst() throws Exception {
    try (Stream<String> body = get("/api/v1/events", BodyHandlers.ofLines()).body()) {
      Iterator<String> lines = body.filter(line -> line.startsWith("data: ")).iterator();
      assertThat(lines.next()).isEqualTo("data: {\"connected\":true}");

      FieldBoard quiet = board.field("quiet").orElseThrow();
      quiet.changes(Topic.SURFACES_FINAL).addAndGet(100_000);
      assertThat(nextChange(lines))
          .isEqualTo("data: {\"field\":\"quiet\",\"topics\":[\"surfaces.final\"]}");
      board.acceptNew(Topic.REJECTED, record(null, 1, Results.rejected("quiet", "x")));
      assertThat(nextChange(lines))
          .isEqualTo("data: {\"field\":\"quiet\",\"topics\":[\"rejected\"]}");
    }
  }

  private static String nextChange(Iterator<String> lines) {
    return Stream.generate(lines::next)
        .filter(line -> !line.contains("connected"))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void turnsAwayListenersPastTheLimitAndStillAnswers() throws Exception {
    List<HttpResponse<InputStream>> listeners = new ArrayList<>();
    try (WebServer crowded = serve(new Config.Http("127.0.0.1", 0, null, null, null))) {
      URI events = URI.create("http://127.0.0.1:" + crowded.port() + "/api/v1/events");
      while (listeners.size() < Events.MOST_CLIENTS) {
        listeners.add(
            client.send(HttpRequest.newBuilder(events).build(), BodyHandlers.ofInputStream()));
      }

      assertThat(listeners).extracting(HttpResponse::statusCode).containsOnly(200);
      assertThat(status(HttpRequest.newBuilder(events))).isEqualTo(503);
      assertThat(status(HttpRequest.newBuilder(events.resolve("fields")))).isEqualTo(200);
    }
  }

  @Test
  void saysWhatToChangeWhenThePortIsTaken() {
    assertThatThrownBy(() -> serve(new Config.Http("127.0.0.1", server.port(), null, null, null)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("change http.port");
  }
}
