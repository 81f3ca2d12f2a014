package io.krigestream.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.krigestream.export.Results;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import io.krigestream.testing.Deployment;
import io.krigestream.testing.TestKafka;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoardFeedIT {
  private static final int DAYS = 3000;

  private final String prefix = "feed" + System.nanoTime() + ".";
  private final Map<String, Object> kafka =
      Map.of("bootstrap.servers", TestKafka.bootstrapServers());

  @Test
  void followsOnDemandFromTheEndsOfLongTopicsAndSeesOnlyWhatWasCommitted(@TempDir Path folder)
      throws Exception {
    Board board = new Board(Boards.config(folder, "").fields(), 1 << 30);
    FieldBoard field = board.field("pm10").orElseThrow();
    try (Admin admin = Admin.create(kafka)) {
      List<NewTopic> topics =
          Board.TOPICS.stream()
              .map(topic -> new NewTopic(topic.name(prefix), 2, (short) 1))
              .toList();
      admin.createTopics(topics).all().get();
    }
    Map<String, Object> settings = new HashMap<>(kafka);
    settings.put("transactional.id", prefix);
    try (KafkaProducer<String, byte[]> producer =
            new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
        OnDemandFeed feed = new OnDemandFeed(board, prefix, kafka, true);
        TopicLog log = feed.log()) {
      producer.initTransactions();
      producer.beginTransaction();
      // The place's live record is the oldest thing on its topic, under another field's traffic.
      send(producer, Topic.PREDICTIONS, "pm10/" + Boards.TARGET, place(0));
      for (int day = 0; day < DAYS; day++) {
        publish(producer, day);
        send(
            producer,
            Topic.PREDICTIONS,
            "other/" + day % 7,
            Results.prediction("other", day, "a", 1));
      }
      producer.commitTransaction();
      producer.beginTransaction();
      publish(producer, DAYS + 50);
      producer.flush();
      producer.abortTransaction();

      feed.start();
      await().atMost(Deployment.PATIENCE).until(feed::connected);
      assertThat(field.live().window()).isEmpty();
      feed.attend();
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () ->
                  field.live().isWhole() && field.history().whole().size() == History.MOST_WINDOWS);
      assertThat(field.live().window().orElseThrow().windowStart())
          .isEqualTo(Results.day(DAYS - 1));
      assertThat(field.live().prediction(Boards.TARGET)).contains(place(0));

      producer.beginTransaction();
      publish(producer, DAYS);
      producer.commitTransaction();
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> field.history().whole().lastKey().windowStart().equals(Results.day(DAYS)));
      assertThat(feed.connected()).isTrue();
      assertThat(field.changes(Topic.SURFACES_FINAL).get()).isLessThan(DAYS);

      feed.restIfUnwatched(Instant.MAX);
      producer.beginTransaction();
      publish(producer, DAYS + 1);
      producer.commitTransaction();
      assertThat(field.live().window().orElseThrow().windowStart()).isEqualTo(Results.day(DAYS));
      feed.attend();
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () ->
                  field.live().window().orElseThrow().windowStart().equals(Results.day(DAYS + 1)));

      // The aborted window lies among these, and would end the search too early.
      for (int day : new int[] {0, 1234, DAYS + 1}) {
        List<Instant> found = new ArrayList<>();
        new WindowSearch(log)
            .scan(
                Topic.SURFACES_FINAL,
                List.of("pm10/0-0", "pm10/1-0"),
                Results.day(day),
                Results.day(day),
                System.currentTimeMillis(),
                (record, window) -> found.add(window));
        assertThat(found).containsExactly(Results.day(day), Results.day(day));
      }
    }
  }

  private static Prediction place(int day) {
    return Results.prediction("pm10", day, Boards.TARGET, day);
  }

  private void publish(KafkaProducer<String, byte[]> producer, int day) {
    for (Surface tile : Boards.tiles(day)) {
      send(producer, Topic.SURFACES, "pm10/" + tile.tile(), tile);
      send(producer, Topic.SURFACES_FINAL, "pm10/" + tile.tile(), tile);
    }
    send(producer, Topic.PREDICTIONS_FINAL, "pm10/" + Boards.TARGET, place(day));
  }

  private void send(
      KafkaProducer<String, byte[]> producer, Topic topic, String key, Object message) {
    producer.send(new ProducerRecord<>(topic.name(prefix), key, Json.write(message)));
  }
}
