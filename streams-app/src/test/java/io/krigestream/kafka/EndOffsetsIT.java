package io.krigestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.testing.Deployment;
import io.krigestream.testing.TestKafka;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EndOffsetsIT {
  private final String topic = "ends-" + UUID.randomUUID();
  private final Clients clients =
      new Clients(
          Map.of("bootstrap.servers", TestKafka.bootstrapServers(), "application.id", topic));
  private Admin admin;
  private Producer<String, String> producer;
  private EndOffsets ends;
  private EndOffsets.Cursor cursor;

  @BeforeEach
  void start() {
    admin = clients.admin();
    Clients.await(admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all());
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", clients.bootstrapServers(), "transactional.id", topic),
            new StringSerializer(),
            new StringSerializer());
    producer.initTransactions();
    producer.partitionsFor(topic);
    ends = new EndOffsets(clients, List.of(topic), 100);
    cursor = ends.follow(new TopicPartition(topic, 0));
    awaitReadUntil(System.currentTimeMillis());
  }

  @AfterEach
  void stop() {
    ends.close();
    producer.close();
    admin.close();
  }

  @Test
  void progressWaitsForEachRecordAndStepsOverMarkersAndAbortedRecords() {
    producer.beginTransaction();
    long first = send();
    producer.commitTransaction();
    long published = System.currentTimeMillis();
    producer.beginTransaction();
    send();
    producer.abortTransaction();

    awaitRounds();
    assertThat(cursor.progress().readUntil()).isLessThanOrEqualTo(published);

    cursor.processed(first);
    awaitReadUntil(System.currentTimeMillis());
  }

  @Test
  void anOpenTransactionHoldsProgressUntilItEnds() {
    producer.beginTransaction();
    send();
    long published = System.currentTimeMillis();

    awaitRounds();
    assertThat(cursor.progress().readUntil()).isLessThanOrEqualTo(published);

    producer.abortTransaction();
    awaitReadUntil(System.currentTimeMillis());
  }

  @Test
  void aPartitionThatIsNeverAtItsEndStillMakesProgress() {
    long started = System.currentTimeMillis();
    long[] newest = {-1};

    await(
        () -> {
          producer.beginTransaction();
          long offset = send();
          producer.commitTransaction();
          cursor.processed(newest[0]);
          newest[0] = offset;
          return cursor.progress().readUntil() > started + 1000;
        });
  }

  @Test
  void noticesNewPartitionsAndThatATopicIsGone() {
    Clients.await(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(3))).all());
    await(() -> ends.partitions(topic) == 3);

    Clients.await(admin.deleteTopics(List.of(topic)).all());
    // A question that is under way as the topic goes is retried for 2 s, and would outlast less.
    await(() -> System.currentTimeMillis() - ends.lastContact() > 2500);
    long recreated = System.currentTimeMillis();
    Clients.await(admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all());

    awaitReadUntil(recreated);
    assertThat(cursor.progress().watchedSince())
        .as("silence before proves nothing")
        .isGreaterThan(recreated - 1000);
  }

  private long send() {
    return Clients.await(producer.send(new ProducerRecord<>(topic, 0, null, "reading"))).offset();
  }

  private void awaitRounds() {
    for (int round = 0; round < 5; round++) {
      long contact = ends.lastContact();
      await(() -> ends.lastContact() > contact);
    }
  }

  private void awaitReadUntil(long time) {
    await(() -> cursor.progress().readUntil() > time);
  }

  private static void await(Callable<Boolean> condition) {
    Awaitility.await().atMost(Deployment.PATIENCE).pollInSameThread().until(condition);
  }
}
